import { show } from "../checks.js";
import type { ConflictOptions } from "../conflict/find-conflict.js";
import { InputError } from "../input-error.js";
import type { Solver } from "../options.js";
import type { Program } from "../program/program.js";
import { validateBounds } from "../program/validate-program.js";
import { Memory } from "./compile/compiler.js";
import { rowNames, UniqueNames } from "./compile/rows.js";
import { Complex, isComplex } from "./complex.js";
import { conflictOf, type ModelConflictResult } from "./conflict.js";
import { Constraint } from "./constraint.js";
import { type Contents, type Member, type Objective, ownRows } from "./contents.js";
import { type Expression, Norm } from "./expression.js";
import { requireCurvature, requireOwner } from "./graph/dcp.js";
import { cellName, type Fold } from "./graph/fold.js";
import { negated } from "./graph/maps.js";
import type { Node, Setting } from "./graph/node.js";
import { limitAt, type Requirement } from "./graph/requirement.js";
import type { Shape, Value } from "./graph/shape.js";
import { MINUS, PLUS } from "./graph/sign.js";
import { logAsText } from "./graph/text.js";
import { type ModelResult, toModelResult } from "./model-result.js";
import { type ScalarLike, scalarNode } from "./operand.js";
import { createParameter, type Parameter } from "./parameter.js";
import { printModel } from "./print.js";
import { type ModelRangeOptions, type ModelRangeResult, rangeOf } from "./range.js";
import type { VariableBounds } from "./read-numbers.js";
import {
  type ModelProjectOptions,
  type ModelSolveOptions,
  programOf,
  projectContents,
  solveContents,
} from "./runs.js";
import type { SparseConstant } from "./sparse-constant.js";
import {
  type Declaration,
  declarePsd,
  declareScalars,
  MatrixVariable,
  requireVariableShape,
  ScalarVariable,
  VectorVariable,
} from "./variable.js";

type Subject = Expression<Value> | Complex<Value>;

/** A convex problem written in named variables. */
export class Model {
  static {
    logAsText(Model);
  }

  private readonly variables: Declaration[] = [];
  private readonly parameters: Node[] = [];
  private readonly members: Member[] = [];
  private objectives: readonly Objective[] = [];
  private readonly names = new Map<string, "variable" | "parameter">();
  private readonly constraints = new Set<object>();
  private readonly rowNames = new UniqueNames();
  private readonly memory = new Memory();
  private readonly counts = { scalars: 0, matrices: 0 };

  constructor(private readonly solver: Solver) {
    if (typeof solver?.solve !== "function" || typeof solver.project !== "function") {
      throw new InputError("a Model needs a solver, which is an object with `solve` and `project`");
    }
  }

  /** One real variable. */
  scalar(name: string, bounds?: VariableBounds<number>): ScalarVariable {
    return new ScalarVariable(this.addScalars(name, [], 0, bounds));
  }

  /** A vector of real variables, with one bound for all or one for each. */
  vector(name: string, length: number, bounds?: VariableBounds<number[]>): VectorVariable {
    return new VectorVariable(this.addScalars(name, [length], 0, bounds));
  }

  /** A matrix whose entries are all independent. */
  matrix(name: string, rows: number, cols: number, bounds?: VariableBounds<number[][]>): MatrixVariable {
    return new MatrixVariable(this.addScalars(name, [rows, cols], 0, bounds));
  }

  /** A symmetric matrix, which need not be semidefinite. */
  symmetric(name: string, size: number, bounds?: VariableBounds<number[][]>): MatrixVariable {
    return new MatrixVariable(this.addScalars(name, [size, size], 1, bounds));
  }

  /** A symmetric positive semidefinite matrix. */
  psd(name: string, size: number): MatrixVariable {
    this.requireNew("variable", name, [size, size]);
    return new MatrixVariable(this.register(declarePsd(this, name, size, this.counts.matrices++)));
  }

  /** A complex scalar, vector or matrix. Its parts are the real variables "name.re" and "name.im". */
  complex(name: string): Complex<number>;
  complex(name: string, length: number): Complex<number[]>;
  complex(name: string, rows: number, cols: number): Complex<number[][]>;
  complex(name: string, ...shape: number[]): unknown {
    if (shape.length > 2) throw new InputError("a complex variable takes a length, or its rows and columns");
    return this.addComplex(name, shape, 0, 0);
  }

  /** A Hermitian matrix. To make it positive semidefinite, constrain it with `succeq()`. */
  hermitian(name: string, size: number): Complex<number[][]> {
    return this.addComplex(name, [size, size], 1, -1);
  }

  /** A constant that `set` can change between solves. Bounds such as `{ lower: 0 }` give it a known sign. */
  parameter(name: string, value: number, bounds?: VariableBounds<number>): Parameter<number>;
  parameter(name: string, value: ArrayLike<number>, bounds?: VariableBounds<number[]>): Parameter<number[]>;
  parameter(
    name: string,
    value: readonly ArrayLike<number>[] | SparseConstant,
    bounds?: VariableBounds<number[][]>,
  ): Parameter<number[][]>;
  parameter(name: string, value: unknown, bounds?: unknown): unknown {
    this.requireNew("parameter", name, []);
    const parameter = createParameter(this, name, value, bounds);
    this.names.set(name, "parameter");
    this.parameters.push(parameter.node);
    return parameter;
  }

  /**
   * Adds a constraint and returns it, for reading its dual and its slack later. The name is for those too, and for
   * messages and files, where a repeated one gets a number.
   */
  constrain<C extends Constraint<unknown>>(constraint: C, name?: string): C;
  constrain<V>(constraint: Constraint<V>, name?: string): Constraint<V>;
  constrain(constraint: Constraint<unknown>, name = `c${ownRows({ members: this.members })}`): unknown {
    if (!(constraint instanceof Constraint)) {
      throw new InputError(
        `a constraint comes from eq, le, ge, between, succeq or preceq; this is ${show(constraint)}`,
      );
    }
    requireName("constraint", name);
    if (this.constraints.has(constraint)) throw new InputError("the model already has this constraint");
    const { requirements } = constraint.condition;
    for (const requirement of requirements) {
      requireOwner(this, requirement.node);
      requireReachable(name, requirement);
    }
    let next = ownRows({ members: this.members });
    const parts = requirements.map((requirement, k) => {
      const names = rowNames(
        requirements.length > 1 ? `${name}.${k === 0 ? "re" : "im"}` : name,
        requirement,
      );
      const start = next;
      this.rowNames.claim(names, start);
      next += names.length;
      return { requirement, start, names };
    });
    this.constraints.add(constraint);
    this.members.push({ constraint, name, parts });
    return constraint;
  }

  /** Sets a convex objective, in place of any earlier ones. Without one, every feasible point is optimal. */
  minimize(objective: ScalarLike): void {
    this.objectives = [this.readObjective("minimize", objective)];
  }

  /** Sets a concave objective, in place of any earlier ones. */
  maximize(objective: ScalarLike): void {
    this.objectives = [this.readObjective("maximize", objective)];
  }

  /** Adds an objective of lower priority, which chooses only among the optima of those before it. */
  thenMinimize(objective: ScalarLike): void {
    this.objectives = [...this.objectives, this.readObjective("minimize", objective)];
  }

  /** As `thenMinimize`, for a concave objective. */
  thenMaximize(objective: ScalarLike): void {
    this.objectives = [...this.objectives, this.readObjective("maximize", objective)];
  }

  /** The model as it is now, as plain data: for a file, a worker or `toStandardForm`. It has the first objective only. */
  toProgram(): Program {
    return programOf(this.contents());
  }

  /** Some optimal solution. */
  async solve(options: ModelSolveOptions = {}): Promise<ModelResult> {
    const contents = this.contents();
    return toModelResult(contents, await solveContents(contents, options));
  }

  /** The optimal solution nearest to the targets, or without any the one of least norm. */
  async project(options: ModelProjectOptions = {}): Promise<ModelResult> {
    const contents = this.contents();
    return toModelResult(contents, await projectContents(contents, options));
  }

  /** How far each entry of these affine expressions can move among the optimal solutions. By default, of all variables. */
  async range(
    subjects?: Subject | readonly Subject[],
    options: ModelRangeOptions = {},
  ): Promise<ModelRangeResult> {
    return rangeOf(this.contents(), subjects, options);
  }

  /** Why there is no optimum: constraints and bounds that contradict each other, or a ray by variable name. */
  async conflict(options: ConflictOptions = {}): Promise<ModelConflictResult> {
    return conflictOf(this.contents(), options);
  }

  /** The objectives, constraints, variables and parameters, as text. */
  toString(): string {
    return printModel(this.contents());
  }

  private contents(): Contents {
    const { solver, memory, objectives } = this;
    const parameters = new Map(this.parameters.map((node) => [node, (node.op as Setting).values]));
    const [variables, members] = [[...this.variables], [...this.members]];
    return { model: this, solver, memory, variables, parameters, members, objectives };
  }

  private readObjective(sense: Objective["sense"], objective: ScalarLike): Objective {
    if (isComplex(objective)) throw new InputError("the objective must be real: take .re");
    const node = scalarNode("the objective", objective);
    requireOwner(this, node);
    requireCurvature(node, sense === "minimize" ? PLUS : MINUS, `so it cannot be ${sense}d`);
    return {
      sense,
      node,
      cost: sense === "minimize" ? node : negated(node),
      isNorm: objective instanceof Norm,
    };
  }

  private addScalars(name: string, shape: Shape, fold: Fold, bounds?: unknown): Node {
    this.requireNew("variable", name, shape);
    return this.register(declareScalars(this, name, shape, fold, this.counts.scalars, bounds));
  }

  private addComplex<V extends number[][]>(
    name: string,
    shape: Shape,
    real: Fold,
    imaginary: Fold,
  ): Complex<V> {
    for (const part of [name, `${name}.re`, `${name}.im`]) this.requireNew("variable", part, shape);
    this.names.set(name, "variable");
    return new Complex({
      re: this.addScalars(`${name}.re`, shape, real),
      im: this.addScalars(`${name}.im`, shape, imaginary),
    });
  }

  private requireNew(kind: string, name: string, shape: Shape): void {
    requireName(kind, name);
    if (this.names.has(name))
      throw new InputError(`the model already has a ${this.names.get(name)} "${name}"`);
    requireVariableShape(name, shape);
  }

  private register(variable: Declaration): Node {
    this.names.set(variable.name, "variable");
    this.variables.push(variable);
    this.counts.scalars += variable.scalars.length;
    return variable.node;
  }
}

function requireName(kind: string, name: string): void {
  if (typeof name !== "string" || name === "")
    throw new InputError(`the name of a ${kind} must be some text, not ${show(name)}`);
}

/** Refuses a lower bound of Infinity and an upper bound of -Infinity. */
function requireReachable(name: string, requirement: Requirement): void {
  if (requirement.kind !== "linear") return;
  for (let at = 0; at < requirement.lower.length; at++) {
    const [lower, upper] = [limitAt(requirement.lower, at), limitAt(requirement.upper, at)];
    if (lower === Infinity || upper === -Infinity)
      validateBounds(`constraint "${cellName(name, requirement.node.shape, at)}"`, { lower, upper });
  }
}
