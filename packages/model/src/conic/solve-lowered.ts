import { flatDuals } from "../check/flat-program.js";
import { ValidProgram } from "../check/flatten.js";
import { describeStatus } from "../describe-status.js";
import { DEFAULT_TOLERANCE } from "../options.js";
import { type Balance, balanceAt } from "../program/balance.js";
import type {
  AffineForm,
  Program,
  ProgramProjectOptions,
  ProgramRangeOptions,
  ProgramResult,
  ProgramSolveOptions,
} from "../program/program.js";
import { better, fellShort, remaining } from "../program/second-run.js";
import { senseSign } from "../program/shape.js";
import type {
  ConicProjectOptions,
  ConicResult,
  ConicSolveOptions,
  ConicSolver,
  RangeResult,
} from "./conic.js";
import { lift } from "./lift.js";
import { LoweredProgram } from "./lowered-program.js";
import { Triplets } from "./sparse.js";

/** The first may rest on a point far from the solution, and the second then corrects it. */
const MOST_REBALANCES = 2;
/** The tolerance of a second solve, as a share of the first's, and its floor. */
const FINER = 1e-5;
const FINEST_TOLERANCE = 1e-14;

/** Solves a valid program on the conic core. With `isWary`, a run that diverges is `inaccurate` whatever its errors. */
export function solveLowered(
  program: Program,
  solver: ConicSolver,
  options: ProgramSolveOptions,
  isWary = false,
  valid = new ValidProgram(program),
): Promise<ProgramResult> {
  return withBalance(valid, options, async (lowered, limits) => {
    const result = await solver.solve(lowered.problem, limits);
    const isDoubted = isWary && result.diverging && result.status === "optimal";
    return isDoubted ? { ...result, status: "inaccurate", message: describeStatus("inaccurate") } : result;
  });
}

export function projectLowered(
  program: Program,
  solver: ConicSolver,
  options: ProgramProjectOptions,
  valid = new ValidProgram(program),
): Promise<ProgramResult> {
  return withBalance(valid, options, (lowered, limits) =>
    solver.project(lowered.problem, { ...limits, ...lowerGoal(lowered, options) }),
  );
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

/** How lopsided a rotated cone is may show only in a first answer. */
async function withBalance(
  valid: ValidProgram,
  options: ProgramSolveOptions,
  run: (lowered: LoweredProgram, limits: ConicSolveOptions) => Promise<ConicResult>,
): Promise<ProgramResult> {
  const attempt = async (balance: Balance, limits: ProgramSolveOptions): Promise<ProgramResult> => {
    const started = performance.now();
    const lowered = new LoweredProgram(valid, balance);
    const conicLimits = lowerLimits(lowered, limits);
    const judge = (conic: ConicResult): ProgramResult => ({
      ...lift(lowered, conic, conicLimits.tolerance),
      seconds: (performance.now() - started) / 1000,
    });
    const conic = await run(lowered, conicLimits);
    const result = judge(conic);
    if (conic.status !== "optimal" || result.status === "optimal" || conic.steps) return result;
    // The program's own rows have other terms than the lowered ones, so they may need more of a solve.
    const tolerance = Math.max(FINEST_TOLERANCE, FINER * conicLimits.tolerance);
    const finer = await run(lowered, { ...lowerLimits(lowered, remaining(limits, result)), tolerance });
    const second = judge(
      finer.status === "inaccurate" && !finer.diverging
        ? { ...finer, status: "optimal", message: conic.message }
        : finer,
    );
    return better(result, { ...second, seconds: second.seconds - result.seconds });
  };
  let balance = balanceAt(valid.program);
  let best = await attempt(balance, options);
  for (let round = 0, last = best; round < MOST_REBALANCES && fellShort(best); round++) {
    const found = balanceAt(valid.program, last);
    if ([...found].every(([index, factor]) => balance.get(index) === factor)) break;
    balance = found;
    last = await attempt(balance, remaining(options, best));
    best = better(best, last);
  }
  return best;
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
  { target = {}, weights = {}, only }: ProgramProjectOptions,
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
    target: { x: layout.pack(target, n), z: target.duals && flatDuals(program, flat, target.duals) },
    weights: { x: layout.spread(weights.scalars, weights.matrices, n, 0), z: dualWeights },
    auxiliary: { x: layout.spread(program.scalars.map(mark), program.matrices.map(mark), n, 1) },
    dualMap: { matrix: dualMap, rows: height },
  };
}
