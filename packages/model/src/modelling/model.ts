import { requireObject, requireSize, show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Solver } from "../options.js";
import type {
  AffineForm,
  Program,
  ProgramConstraint,
  ProgramMatrix,
  ProgramProjectOptions,
  ProgramScalar,
  ProgramSolveOptions,
} from "../program/program.js";
import { projectProgram, solveProgram } from "../program/solve-program.js";
import { validateBounds } from "../program/validate-program.js";
import { Affine } from "./affine.js";
import { Constraint, type ModelTarget, type Numbers, type Value } from "./constraint.js";
import { Norm, type ScalarLike, scalar, scalarEntry } from "./expression.js";
import { entryCount, type Grid, type Shape } from "./grid.js";
import { cellsOf, finiteBounds, type Layout, toConstraints, toForm } from "./layout.js";
import { type ModelResult, toModelResult } from "./model-result.js";
import { readNumbers } from "./read-numbers.js";
import { readTargets } from "./targets.js";
import { MatrixVariable, ScalarVariable, VectorVariable } from "./variable.js";

/** One bound for all entries, or one for each. A missing or infinite bound is no bound. */
export interface VariableBounds<V extends Value> {
  readonly lower?: Numbers<V>;
  readonly upper?: Numbers<V>;
}

export interface ModelProjectOptions extends Omit<ProgramProjectOptions, "target" | "weights" | "only"> {
  /** From `near`. A variable without one is drawn to zero with weight 1. Duals are projected if any has one. */
  readonly targets?: readonly ModelTarget[];
}

/** Each entry of a variable is an object of its own, and the default heap holds little more than this many. */
const MOST_ENTRIES = 10_000_000;

/** A conic problem written in named variables. */
export class Model {
  private readonly scalars: ProgramScalar[] = [];
  private readonly matrices: ProgramMatrix[] = [];
  private readonly constraints: ProgramConstraint[] = [];
  private readonly layouts = new Map<object, Layout>();
  private readonly names = new Set<string>();
  private readonly constraintNames = new Set<string>();
  private sense: Program["sense"] = "minimize";
  private objective: AffineForm | Norm = {};

  constructor(private readonly solver: Solver) {
    if (typeof solver?.solve !== "function" || typeof solver.project !== "function") {
      throw new InputError("a Model needs a solver, which is an object with `solve` and `project`");
    }
  }

  scalar(name: string, bounds?: VariableBounds<number>): ScalarVariable {
    return this.addScalars(ScalarVariable, name, [], false, bounds);
  }

  vector(name: string, length: number, bounds?: VariableBounds<number[]>): VectorVariable {
    return this.addScalars(VectorVariable, name, [length], false, bounds);
  }

  /** A matrix whose entries are all independent. */
  matrix(name: string, rows: number, cols: number, bounds?: VariableBounds<number[][]>): MatrixVariable {
    return this.addScalars(MatrixVariable, name, [rows, cols], false, bounds);
  }

  symmetric(name: string, size: number, bounds?: VariableBounds<number[][]>): MatrixVariable {
    return this.addScalars(MatrixVariable, name, [size, size], true, bounds);
  }

  /** A symmetric positive semidefinite matrix. */
  psd(name: string, size: number): MatrixVariable {
    const shape = [size, size];
    this.checkVariable(name, shape);
    const start = this.matrices.push({ name, size }) - 1;
    const entries = new Array<Affine>(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++)
        entries[i * size + j] = entries[j * size + i] = Affine.of({
          model: this,
          name,
          place: [start, i, j],
        });
    }
    return this.register(new MatrixVariable({ shape, entries }), {
      list: "matrices",
      name,
      shape,
      isSymmetric: true,
      start,
    });
  }

  /**
   * Adds a constraint and returns it, for reading its dual later. The name is for messages and files, where a
   * repeated one gets a number.
   */
  constrain<V extends Value>(constraint: Constraint<V>, name = `c${this.constraints.length}`): Constraint<V> {
    if (!(constraint instanceof Constraint)) {
      throw new InputError(
        `a constraint comes from eq, le, ge, between, succeq or preceq; this is ${show(constraint)}`,
      );
    }
    requireName("constraint", name);
    if (this.layouts.has(constraint)) throw new InputError("the model already has this constraint");
    const { constraints, ...layout } = toConstraints(this, name, constraint.requirement);
    for (const item of constraints)
      if (item.kind === "linear") validateBounds(`constraint "${item.name}"`, item);
    const { shape } = constraint.requirement;
    this.layouts.set(constraint, { list: "duals", name, shape, start: this.constraints.length, ...layout });
    for (const item of constraints) {
      // Files go by name, and a loop may well give all its constraints the same one.
      let unique = item.name;
      while (this.constraintNames.has(unique)) unique += `_${this.constraints.length}`;
      this.constraintNames.add(unique);
      this.constraints.push({ ...item, name: unique });
    }
    return constraint;
  }

  /** Sets the objective. Without one, every feasible point is optimal. */
  minimize(objective: ScalarLike | Norm): void {
    this.objective =
      objective instanceof Norm ? objective : toForm(this, scalarEntry("the objective", objective));
    this.sense = "minimize";
  }

  maximize(objective: ScalarLike): void {
    if (objective instanceof Norm) throw new InputError("a norm is convex, so it cannot be maximized");
    this.minimize(objective);
    this.sense = "maximize";
  }

  /** The model as it is now, as plain data: for a file, a worker or `toStandardForm`. */
  toProgram(): Program {
    const { sense, objective } = this;
    const [scalars, matrices, constraints] = [[...this.scalars], [...this.matrices], [...this.constraints]];
    if (!(objective instanceof Norm)) return { sense, objective, scalars, matrices, constraints };
    // A norm is minimized through a bound on it, which has no layout and so no part in any distance.
    const name = "(objective)";
    const bound = Affine.of({ model: this, name, place: [scalars.push({ name }) - 1] });
    constraints.push(...toConstraints(this, name, objective.le(scalar(bound)).requirement).constraints);
    return { sense, objective: toForm(this, bound), scalars, matrices, constraints };
  }

  /** Some optimal solution. */
  async solve(options?: ProgramSolveOptions): Promise<ModelResult> {
    const [program, layouts] = [this.toProgram(), new Map(this.layouts)];
    return toModelResult(this, program, layouts, await solveProgram(program, this.solver, options));
  }

  /** The optimal solution nearest to the targets, or without any the one of least norm. */
  async project(options: ModelProjectOptions = {}): Promise<ModelResult> {
    requireObject("the options", options);
    const { targets = [], ...rest } = options;
    if ("target" in rest || "weights" in rest) {
      throw new InputError("a model takes its targets and weights as `targets: [x.near(value, weight)]`");
    }
    const [program, layouts] = [this.toProgram(), new Map(this.layouts)];
    const { hasDuals, ...goal } = readTargets(program, layouts, targets);
    const result = await projectProgram(program, this.solver, {
      ...rest,
      ...goal,
      only: hasDuals ? undefined : "primal",
    });
    return toModelResult(this, program, layouts, result);
  }

  private addScalars<Variable extends object>(
    Kind: new (grid: Grid) => Variable,
    name: string,
    shape: Shape,
    isSymmetric: boolean,
    bounds: { readonly lower?: unknown; readonly upper?: unknown } = {},
  ): Variable {
    this.checkVariable(name, shape);
    requireObject(`the bounds of "${name}"`, bounds);
    const { lower = -Infinity, upper = Infinity, ...others } = bounds;
    const [stray] = Object.keys(others);
    if (stray) throw new InputError(`the bounds of "${name}" are lower and upper, not ${stray}`);
    const low = readNumbers(`the lower bound of "${name}"`, lower, shape);
    const high = readNumbers(`the upper bound of "${name}"`, upper, shape);
    const cells = cellsOf(name, shape, isSymmetric);
    const items = cells.map(({ at, mirror, name }): ProgramScalar => {
      if (low[at] !== low[mirror] || high[at] !== high[mirror])
        throw new InputError(`the bounds of ${name} and of its mirror differ`);
      const item = { name, ...finiteBounds(low[at], high[at]) };
      validateBounds(name, item);
      return item;
    });
    const start = this.scalars.length;
    const entries = new Array<Affine>(entryCount(shape));
    for (const [k, { at, mirror }] of cells.entries()) {
      this.scalars.push(items[k]);
      entries[at] = entries[mirror] = Affine.of({ model: this, name, place: [start + k] });
    }
    return this.register(new Kind({ shape, entries }), {
      list: "scalars",
      name,
      shape,
      isSymmetric,
      start,
      cells,
    });
  }

  private checkVariable(name: string, shape: Shape): void {
    requireName("variable", name);
    if (this.names.has(name)) throw new InputError(`the model already has a variable "${name}"`);
    for (const size of shape) requireSize(`the size of "${name}"`, size);
    if (entryCount(shape) > MOST_ENTRIES) {
      throw new InputError(
        `"${name}" would have ${entryCount(shape)} entries, but the limit is ${MOST_ENTRIES}`,
      );
    }
  }

  private register<Variable extends object>(variable: Variable, layout: Layout): Variable {
    this.names.add(layout.name);
    this.layouts.set(variable, layout);
    return variable;
  }
}

function requireName(kind: string, name: string): void {
  if (typeof name !== "string" || name === "")
    throw new InputError(`the name of a ${kind} must be some text, not ${show(name)}`);
}
