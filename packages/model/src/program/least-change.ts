import { show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Solver } from "../options.js";
import { formAt } from "./evaluate.js";
import { type Allowance, affine, widen } from "./near-optimal.js";
import type {
  AffineForm,
  Program,
  ProgramConstraint,
  ProgramPoint,
  ProgramProjectOptions,
  ProgramResult,
  ProgramWeights,
} from "./program.js";
import { remainingAfter, totalCost } from "./second-run.js";
import { forTriangle, multiplicity } from "./shape.js";
import { projectProgram } from "./solve-program.js";
import { validatePoint, validateProgram, validateProgramWeights } from "./validate-program.js";

/** The options of `projectLeastChange`. */
export interface LeastChangeOptions
  extends Omit<ProgramProjectOptions, "priorities" | "only" | "form" | "method" | "lin"> {
  /** With 1, the distance is the sum of weight * |value - target|, and the 2-norm breaks its ties. */
  readonly norm?: 1 | 2;
  /** Widens the optimal set to the points this close to the optimum in objective: 0.01 for 1%. */
  readonly within?: number | Allowance;
}

/** One variable's entry less its target, and the weight of that difference. */
type Change = readonly [form: AffineForm, weight: number];

/** Projects a program's variables in the 1-norm, or onto its nearly optimal points. The duals are an optimum's. */
export async function projectLeastChange(
  program: Program,
  solver: Solver,
  { within = 0, ...options }: LeastChangeOptions = {},
): Promise<ProgramResult> {
  return leastChange(program, solver, { ...options, within });
}

/** As `projectLeastChange`, with priorities. Without `within`, the duals are the projection's own. */
export async function leastChange(
  program: Program,
  solver: Solver,
  { norm = 2, within, target = {}, weights = {}, ...limits }: LeastChangeOptions & ProgramProjectOptions,
): Promise<ProgramResult> {
  if (norm !== 1 && norm !== 2) throw new InputError(`norm must be 1 or 2, not ${show(norm)}`);
  validateProgram(program);
  validatePoint("target", program, target);
  validateProgramWeights(program, weights);
  const { program: set, priorities, solves } = await widen(program, solver, within, limits);
  const failed = solves.find(({ status }) => status !== "optimal");
  if (failed) return failed;

  const changes = norm === 1 ? changesFrom(program, target, weights) : [];
  const own = program.scalars.length;
  const padded = (values?: ArrayLike<number>): Float64Array | undefined =>
    values && Float64Array.from({ length: own + changes.length }, (_, j) => values[j] ?? 0);
  const total: AffineForm = { scalars: changes.map(([, weight], k) => [own + k, weight]) };
  const point = await projectProgram(withSizes(set, changes), solver, {
    ...remainingAfter(limits, solves),
    target: { scalars: padded(target.scalars), matrices: target.matrices },
    weights: { scalars: padded(weights.scalars), matrices: weights.matrices },
    priorities: changes.length > 0 ? [...priorities, total] : priorities,
    only: "primal",
  });
  const [optimum = point] = solves;
  const { nearest: _, ...result } = point;
  for (const run of solves) Object.assign(result, totalCost(run, result));
  if (point.certificate) {
    if (optimum === point) return point;
    const message = "An optimum was found, but not the point nearest to the target.";
    const { iterations, seconds, timings } = result;
    return { ...optimum, iterations, seconds, timings, status: "inaccurate", message };
  }
  const size = changes.reduce(
    (sum, [form, weight]) => sum + weight * Math.abs(formAt(program, form, point)),
    0,
  );
  const isWidened = set.constraints !== program.constraints && point.status === "optimal";
  return {
    ...result,
    ...(isWidened && {
      message: "Found the point nearest to the target among those that are nearly optimal.",
    }),
    objective: objectiveAt(program, point),
    dualObjective: optimum.dualObjective,
    scalars: point.scalars.slice(0, own),
    duals: optimum.duals.slice(0, program.constraints.length),
    reducedCosts: { ...optimum.reducedCosts, scalars: optimum.reducedCosts.scalars.slice(0, own) },
    primal: point.primal && norm === 1 ? { ...point.primal, distance: size } : point.primal,
  };
}

function objectiveAt(program: Program, point: ProgramResult): number {
  return (program.quadratic ?? []).reduce(
    (sum, [i, j, value]) => sum + (multiplicity(i, j) * value * point.scalars[i] * point.scalars[j]) / 2,
    formAt(program, program.objective, point),
  );
}

function changesFrom(program: Program, target: ProgramPoint, weights: ProgramWeights): Change[] {
  const changes: Change[] = [];
  program.scalars.forEach(({ auxiliary }, j) => {
    const form: AffineForm = { constant: -(target.scalars?.[j] ?? 0), scalars: [[j, 1]] };
    if (!auxiliary) changes.push([form, weights.scalars?.[j] ?? 1]);
  });
  program.matrices.forEach(({ auxiliary, size }, k) => {
    if (auxiliary) return;
    forTriangle(size, (i, j) => {
      const [count, constant] = [multiplicity(i, j), -(target.matrices?.[k][i * size + j] ?? 0)];
      changes.push([{ constant, matrices: [[k, i, j, 1 / count]] }, count * (weights.matrices?.[k] ?? 1)]);
    });
  });
  return changes.filter(([, weight]) => weight > 0);
}

/** Adds a scalar for each change that is at least its absolute value. */
function withSizes(program: Program, changes: readonly Change[]): Program {
  const rows = changes.flatMap(([change], k) =>
    [1, -1].map((sign): ProgramConstraint => {
      const form = affine(change, sign);
      form.scalars.push([program.scalars.length + k, 1]);
      return { kind: "linear", name: `(change${k})[${sign}]`, form, lower: 0 };
    }),
  );
  return {
    ...program,
    scalars: [...program.scalars, ...changes.map((_, k) => ({ name: `(change${k})`, auxiliary: true }))],
    constraints: [...program.constraints, ...rows],
  };
}
