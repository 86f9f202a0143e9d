import { flatDuals } from "../check/flat-program.js";
import { ValidProgram } from "../check/flatten.js";
import { describeStatus } from "../describe-status.js";
import { DEFAULT_TOLERANCE } from "../options.js";
import { type Attempt, FINEST_TOLERANCE, type Plan } from "../program/attempt.js";
import { balanceAt } from "../program/balance.js";
import type {
  AffineForm,
  Program,
  ProgramProjectOptions,
  ProgramRangeOptions,
  ProgramResult,
  ProgramSolveOptions,
} from "../program/program.js";
import { senseSign } from "../program/shape.js";
import type { ConicProjectOptions, ConicSolveOptions, ConicSolver, RangeResult } from "./conic.js";
import { lift } from "./lift.js";
import { LoweredProgram } from "./lowered-program.js";
import { Triplets } from "./sparse.js";

/** The tolerance of a second solve, as a share of the first's. */
const FINER = 1e-5;

/** Solves a program once on the conic core. With `isWary`, a run that diverges is `inaccurate` whatever its errors. */
export async function solveLowered(
  valid: ValidProgram,
  solver: ConicSolver,
  options: ProgramSolveOptions,
  plan?: Plan,
  isWary = false,
): Promise<Attempt> {
  const started = performance.now();
  const lowered = new LoweredProgram(valid, plan?.balance);
  const limits = lowerLimits(lowered, options);
  const { tolerance } = limits;
  let conic = await solver.solve(
    lowered.problem,
    plan?.tolerance ? { ...limits, tolerance: plan.tolerance } : limits,
  );
  // A finer run may miss its own tolerance and still meet the user's, which the lift will tell.
  const isNear = plan?.tolerance && conic.status === "inaccurate" && !conic.diverging;
  if (isNear || (isWary && conic.diverging && conic.status === "optimal")) {
    const status = isNear ? "optimal" : "inaccurate";
    conic = { ...conic, status, message: describeStatus(status) };
  }
  const result = lift(lowered, conic, tolerance);
  result.seconds = (performance.now() - started) / 1000;
  // With priorities the point is polished, whatever the tolerance.
  const canRefine = conic.status === "optimal" && !conic.steps;
  return { result, finerTolerance: canRefine ? Math.max(FINEST_TOLERANCE, FINER * tolerance) : undefined };
}

/** Projects once on the conic core. */
export async function projectLowered(
  program: Program,
  solver: ConicSolver,
  options: ProgramProjectOptions,
  balance = balanceAt(program),
  valid = new ValidProgram(program),
): Promise<ProgramResult> {
  const started = performance.now();
  const lowered = new LoweredProgram(valid, balance);
  const limits = lowerLimits(lowered, options);
  const conic = await solver.project(lowered.problem, { ...limits, ...lowerGoal(lowered, options) });
  const result = lift(lowered, conic, limits.tolerance);
  result.seconds = (performance.now() - started) / 1000;
  return result;
}

/** Solves once, and returns a function that projects a target onto the optimal set. */
export async function analyzeLowered(
  valid: ValidProgram,
  solver: ConicSolver,
  options: ProgramSolveOptions,
): Promise<((options: ProgramProjectOptions) => Promise<ProgramResult>) | undefined> {
  const lowered = new LoweredProgram(valid, balanceAt(valid.program));
  const set = await solver.analyze?.(lowered.problem, lowerLimits(lowered, options));
  return (
    set &&
    (async (each) => {
      const limits = lowerLimits(lowered, each);
      return lift(lowered, await set.project({ ...limits, ...lowerGoal(lowered, each) }), limits.tolerance);
    })
  );
}

export async function rangeLowered(
  valid: ValidProgram,
  solver: ConicSolver,
  options: ProgramRangeOptions,
): Promise<RangeResult> {
  const lowered = new LoweredProgram(valid, balanceAt(valid.program));
  const { program } = valid;
  const { forms = program.scalars.map((_, k): AffineForm => ({ scalars: [[k, 1]] })) } = options;
  const entries = new Triplets();
  for (const [k, form] of forms.entries())
    lowered.layout.forTerms(form, (row, value) => entries.add(row, k, value));
  const columns = entries.toColumns(lowered.problem.q.length, forms.length);
  const result = await solver.range(lowered.problem, { ...lowerLimits(lowered, options), forms: columns });
  return {
    ...result,
    objective: senseSign(program) * result.objective,
    ranges: result.ranges.map(([least, greatest], k) => {
      const { constant = 0 } = forms[k];
      // A solver's point may overstep a bound by its tolerance, and a range should not.
      const { lower = -Infinity, upper = Infinity } = options.forms ? {} : program.scalars[k];
      const clamp = (value: number) => Math.min(Math.max(value + constant, lower), upper);
      return [clamp(least), clamp(greatest)];
    }),
  };
}

function lowerLimits(
  lowered: LoweredProgram,
  options: ProgramSolveOptions,
): ConicSolveOptions & { tolerance: number } {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations, timeLimit, signal, onProgress } = options;
  const priorities = options.priorities?.map((form) => lowered.gradient(form));
  return { tolerance, maxIterations, timeLimit, signal, onProgress, priorities };
}

function lowerGoal(
  lowered: LoweredProgram,
  { target = {}, weights = {}, only, method }: ProgramProjectOptions,
): ConicProjectOptions {
  const { valid, layout, dualMap } = lowered;
  const { program, flat } = valid;
  const n = lowered.problem.q.length;
  const { height } = flat.A;
  let dualWeights: Float64Array | undefined;
  if (weights.duals) {
    dualWeights = new Float64Array(height);
    for (let k = 0; k < weights.duals.length; k++)
      dualWeights.fill(weights.duals[k], flat.places[k], flat.places[k + 1]);
  }
  const mark = ({ auxiliary }: { auxiliary?: boolean }): number => (auxiliary ? 1 : 0);
  return {
    only,
    ...(method === "path" && { method }),
    target: { x: layout.pack(target, n), z: target.duals && flatDuals(program, flat, target.duals) },
    weights: { x: layout.spread(weights.scalars, weights.matrices, n, 0), z: dualWeights },
    auxiliary: { x: layout.spread(program.scalars.map(mark), program.matrices.map(mark), n, 1) },
    dualMap: { matrix: dualMap, rows: height },
  };
}
