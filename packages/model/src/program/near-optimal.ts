import { requireParts, requireWeight } from "../checks.js";
import { InputError } from "../input-error.js";
import { matrixRoot } from "../modelling/atoms/matrix-root.js";
import { sparseTable } from "../modelling/graph/table.js";
import { DEFAULT_TOLERANCE, type Solver } from "../options.js";
import { formAt } from "./evaluate.js";
import type {
  AffineForm,
  Program,
  ProgramConstraint,
  ProgramProjectOptions,
  ProgramResult,
} from "./program.js";
import { remainingAfter } from "./second-run.js";
import { senseSign } from "./shape.js";
import { solveProgram } from "./solve-program.js";

/** How far an objective may be from its optimum: the larger of a share of that optimum's size, and an amount. */
export interface Allowance {
  readonly relative?: number;
  readonly absolute?: number;
}

/** A program whose optimal set, after its priorities, is another's nearly optimal points. */
export interface Widened {
  readonly program: Program;
  readonly priorities: readonly AffineForm[];
  /** One for each objective, up to the first that did not end optimal. */
  readonly solves: readonly ProgramResult[];
}

/**
 * Optimizes the objective and each priority in turn, and replaces it by a bound. One that gets no room stays an
 * objective. Without an allowance, nothing is solved.
 */
export async function widen(
  original: Program,
  solver: Solver,
  within: number | Allowance | undefined,
  {
    priorities: later = [],
    method: _,
    lin: __,
    ...limits
  }: Omit<ProgramProjectOptions, "target" | "weights">,
): Promise<Widened> {
  const solves: ProgramResult[] = [];
  if (within === undefined) return { program: original, priorities: later, solves };
  const roomAt = roomFrom(within, limits.tolerance);
  const priorities: AffineForm[] = [];
  let [program, hasObjective] = [original, false];
  for (const cost of [undefined, ...later]) {
    if (cost && hasObjective) priorities.push(cost);
    else if (cost) program = { ...program, sense: "minimize", objective: cost };
    const result = await solveProgram(program, solver, { ...remainingAfter(limits, solves), priorities });
    solves.push(result);
    if (result.status !== "optimal") break;
    const best = cost ? formAt(program, cost, result) : senseSign(program) * result.objective;
    const room = roomAt(best);
    if (room === 0) {
      hasObjective = true;
      continue;
    }
    const goal = hasObjective
      ? { sense: "minimize" as const, objective: priorities.pop() ?? {}, scalars: [] }
      : program;
    const bound = boundOn(goal, best + room, `(within${solves.length})`);
    program = {
      ...program,
      ...(!hasObjective && { objective: {}, quadratic: undefined }),
      constraints: [...program.constraints, bound],
    };
  }
  return { program, priorities, solves };
}

/** Checks an allowance, and returns the function that gives the room it leaves around an optimum. */
function roomFrom(within: number | Allowance, tolerance = DEFAULT_TOLERANCE): (best: number) => number {
  if (typeof within !== "number") requireParts("within", within, ["relative", "absolute"]);
  const { relative = 0, absolute = 0 } = typeof within === "number" ? { relative: within } : within;
  for (const amount of [relative, absolute]) requireWeight("within", amount);
  return (best) => {
    const room = Math.max(relative * Math.abs(best), absolute);
    // A bound as tight as the optimum's own error could leave no feasible point.
    return room > tolerance * (1 + Math.abs(best)) ? room : 0;
  };
}

/** Says that the objective, as one to minimize, is at most this. */
function boundOn(
  goal: Pick<Program, "sense" | "objective" | "quadratic" | "scalars">,
  most: number,
  name: string,
): ProgramConstraint {
  const { quadratic = [], scalars } = goal;
  const sign = goal.sense === "maximize" ? -1 : 1;
  const slack = affine(goal.objective, -sign, most);
  if (quadratic.length === 0) return { kind: "linear", name, form: slack, lower: 0 };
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
  return { kind: "rotated", name, forms: [slack, { constant: 1 }, ...rows] };
}

/** The form times a factor, plus a constant. */
export function affine({ constant = 0, scalars = [], matrices = [] }: AffineForm, factor: number, shift = 0) {
  return {
    constant: factor * constant + shift,
    scalars: scalars.map(([j, value]) => [j, factor * value] as const),
    matrices: matrices.map(([k, i, j, value]) => [k, i, j, factor * value] as const),
  } satisfies AffineForm;
}
