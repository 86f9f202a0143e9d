import { show } from "../checks.js";
import { InputError } from "../input-error.js";
import { matrixRoot } from "../modelling/atoms/matrix-root.js";
import { sparseTable } from "../modelling/graph/table.js";
import type { Solver } from "../options.js";
import { type Allowance, roomFrom, withDualsOf } from "./allowance.js";
import { formAt } from "./evaluate.js";
import type {
  AffineForm,
  Program,
  ProgramConstraint,
  ProgramPoint,
  ProgramProjectOptions,
  ProgramResult,
  ProgramWeights,
} from "./program.js";
import { remaining, totalCost } from "./second-run.js";
import { forTriangle, multiplicity, senseSign } from "./shape.js";
import { projectProgram, solveProgram } from "./solve-program.js";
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
  { norm = 2, within = 0, target = {}, weights = {}, ...limits }: LeastChangeOptions = {},
): Promise<ProgramResult> {
  if (norm !== 1 && norm !== 2) throw new InputError(`norm must be 1 or 2, not ${show(norm)}`);
  const roomAt = roomFrom(within, limits.tolerance);
  validateProgram(program);
  validatePoint("target", program, target);
  validateProgramWeights(program, weights);
  const optimum = await solveProgram(program, solver, limits);
  if (optimum.status !== "optimal") return optimum;

  const room = roomAt(optimum.objective);
  const set = room > 0 ? withBound(program, senseSign(program) * optimum.objective + room) : program;
  const changes = norm === 1 ? changesFrom(program, target, weights) : [];
  const own = { rows: program.constraints.length, scalars: program.scalars.length };
  const padded = (values?: ArrayLike<number>): Float64Array | undefined =>
    values && Float64Array.from({ length: own.scalars + changes.length }, (_, j) => values[j] ?? 0);
  const total: AffineForm = { scalars: changes.map(([, weight], k) => [own.scalars + k, weight]) };
  const point = await projectProgram(withSizes(set, changes), solver, {
    ...remaining(limits, optimum),
    target: { scalars: padded(target.scalars), matrices: target.matrices },
    weights: { scalars: padded(weights.scalars), matrices: weights.matrices },
    priorities: changes.length > 0 ? [total] : undefined,
    only: "primal",
  });
  const cost = totalCost(optimum, point);
  if (point.certificate) {
    const message = "An optimum was found, but not the point nearest to the target.";
    return { ...optimum, ...cost, status: "inaccurate", message };
  }
  const size = changes.reduce(
    (sum, [form, weight]) => sum + weight * Math.abs(formAt(program, form, point)),
    0,
  );
  const isWidened = room > 0 && point.status === "optimal";
  return {
    ...withDualsOf(optimum, point, own),
    ...cost,
    ...(isWidened && {
      message: "Found the point nearest to the target among those that are nearly optimal.",
    }),
    objective: objectiveAt(program, point),
    scalars: point.scalars.slice(0, own.scalars),
    duals: optimum.duals,
    reducedCosts: optimum.reducedCosts,
    primal: point.primal && norm === 1 ? { ...point.primal, distance: size } : point.primal,
  };
}

function objectiveAt(program: Program, point: ProgramResult): number {
  return (program.quadratic ?? []).reduce(
    (sum, [i, j, value]) => sum + (multiplicity(i, j) * value * point.scalars[i] * point.scalars[j]) / 2,
    formAt(program, program.objective, point),
  );
}

/** The form times a factor, plus a constant. */
function affine({ constant = 0, scalars = [], matrices = [] }: AffineForm, factor: number, shift = 0) {
  return {
    constant: factor * constant + shift,
    scalars: scalars.map(([j, value]) => [j, factor * value] as const),
    matrices: matrices.map(([k, i, j, value]) => [k, i, j, factor * value] as const),
  } satisfies AffineForm;
}

/** The feasible points whose objective, as one to minimize, is at most this. */
function withBound(program: Program, most: number): Program {
  const { quadratic = [], scalars } = program;
  const [name, sign] = ["(within)", senseSign(program)];
  const slack = affine(program.objective, -sign, most);
  let bound: ProgramConstraint = { kind: "linear", name, form: slack, lower: 0 };
  if (quadratic.length > 0) {
    const Q = sparseTable(scalars.length, scalars.length, (put) => {
      for (const [i, j, value] of quadratic) {
        put(i, j, value);
        if (i !== j) put(j, i, value);
      }
    });
    const root = matrixRoot(Q, sign)?.();
    if (!root)
      throw new InputError("the quadratic objective is too near to nonconvex to be held within a bound");
    const { start, index, value } = root.rows;
    const rows = Array.from({ length: root.shape[0] }, (_, i): AffineForm => {
      const columns = Array.from(index.subarray(start[i], start[i + 1]));
      return { scalars: columns.map((j, p) => [j, value[start[i] + p]]) };
    });
    bound = { kind: "rotated", name, forms: [slack, { constant: 1 }, ...rows] };
  }
  return { ...program, objective: {}, quadratic: undefined, constraints: [...program.constraints, bound] };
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
