import { requireObject } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Point, Problem, Target, Weights } from "../problem.js";
import type { Certificate } from "../result.js";
import { requireChoice } from "../validate.js";
import type { Balance } from "./balance.js";
import { needsArrow } from "./cone-basis.js";
import { Embedding } from "./embedding.js";
import { Lowering } from "./lowering.js";
import type {
  Program,
  ProgramCertificate,
  ProgramDuals,
  ProgramPoint,
  ProgramSolveOptions,
  ProgramValues,
  ProgramWeights,
} from "./program.js";
import { constrainInstead, type Saddle, transpose } from "./saddle.js";
import { interval, senseSign } from "./shape.js";
import { validateProgram } from "./validate-program.js";

/** A split variable leaves the dual with no interior and so costs accuracy: it counts as this many rows. */
const SPLIT_COST = 4;
/** Far more than a solver takes, for the sake of conversions, but few enough for the heap. */
const MOST_ROWS = 4_000_000;

/** A program as min <C,X> s.t. A(X) = b, X psd. Its optimum is sign * <C,X> + offset. */
export interface StandardForm {
  readonly problem: Problem;
  /** Whether the program's variables became X ("primal") or y ("dual"). */
  readonly form: "primal" | "dual";
  readonly sign: 1 | -1;
  readonly offset: number;
  /** The program's variables and duals at a point of the problem. */
  recover(point: Point): ProgramValues & { duals: ProgramDuals };
}

/** Rewrites a program in standard form, by default in the smaller of its two forms. */
export function toStandardForm(
  program: Program,
  options: Pick<ProgramSolveOptions, "form"> = {},
): StandardForm {
  requireObject("the options", options);
  validateProgram(program);
  const compiled = new CompiledProgram(program, options.form, false);
  const { problem, form, sign, offset } = compiled;
  return { problem, form, sign, offset, recover: (point) => compiled.recover(point) };
}

/** A valid program in standard form, with the translations that a solve or a projection needs. */
export class CompiledProgram implements StandardForm {
  readonly problem: Problem;
  readonly form: "primal" | "dual";
  readonly sign: 1 | -1;
  readonly offset: number;
  readonly embedding: Embedding;
  /** How many rows the form that was not chosen would have. */
  readonly otherRows: number;
  private readonly lowering: Lowering;

  /** With `measureDuals`, the form is one in which the distance between duals can be stated; a `balance` spoils that. */
  constructor(
    readonly program: Program,
    form: ProgramSolveOptions["form"],
    measureDuals: boolean,
    balance: Balance = new Map(),
  ) {
    requireChoice("form", form, ["auto", "primal", "dual"]);
    if (program.quadratic?.some(([, , value]) => value !== 0))
      throw new InputError("the standard form cannot hold a quadratic objective");
    this.lowering = new Lowering(program, balance);
    const primal = this.lowering.saddle;
    // No weight on an arrow block gives its cone's own distance, but weights on free variables do.
    const dual = constrainInstead(transpose(primal), (cone) => measureDuals && needsArrow(cone));
    const smaller = sizeOf(dual) < sizeOf(primal) ? "dual" : "primal";
    this.form = form === "primal" || form === "dual" ? form : smaller;
    const [chosen, other] = this.orient(primal, dual);
    const rows = chosen.multipliers.cost.length;
    if (rows > MOST_ROWS)
      throw new InputError(`the program's ${this.form} form has ${rows} rows, but the limit is ${MOST_ROWS}`);
    this.embedding = new Embedding(chosen);
    this.otherRows = other.multipliers.cost.length;
    this.problem = this.embedding.problem;
    this.sign = (this.form === "primal") === (program.sense === "minimize") ? 1 : -1;
    this.offset = senseSign(program) * this.lowering.constant;
  }

  recover(point: Point): ProgramValues & { duals: ProgramDuals } {
    const { embedding, lowering, program } = this;
    const [z, u] = this.orient(embedding.variablesAt(point.X), embedding.multipliersAt(point));
    const values = lowering.values(z);
    // A bound that became a row holds only to the residual, and users count on bounds to the last digit.
    for (const [k, bounds] of program.scalars.entries()) {
      const [lower, upper] = interval(bounds);
      values.scalars[k] = Math.min(Math.max(values.scalars[k], lower), upper);
    }
    return { ...values, duals: lowering.dualValues(u, senseSign(program)) };
  }

  /** Exchanges a pair when the form is dual: (variables, duals) to (X, y), or back. */
  orient<T>(first: T, second: T): [T, T] {
    return this.form === "primal" ? [first, second] : [second, first];
  }

  /** The target and the weights whose distances are those of the program's own variables and duals. */
  goal(target: ProgramPoint, weights: ProgramWeights): { target: Target; weights: Weights } {
    const { embedding, lowering } = this;
    const aims = this.orient(lowering.variableAim(target, weights), lowering.multiplierAim(target, weights));
    const [X, y] = [embedding.primalGoal(aims[0]), embedding.dualGoal(aims[1])];
    // A target that is left out costs the solver no pass over its blocks.
    const isZero = aims[0].target.every((value) => value === 0);
    return {
      target: { X: isZero ? undefined : X.target, y: y.target },
      weights: { X: X.weights, y: y.weights },
    };
  }

  certificate(certificate: Certificate): ProgramCertificate {
    const { embedding, lowering } = this;
    const duals = (u: Float64Array): ProgramDuals => lowering.dualValues(u, 1);
    const direction = (z: Float64Array): ProgramValues => lowering.values(z, true);
    if (certificate.kind !== "reduction") {
      const ray = certificate.kind === "dual_ray" ? certificate.y : embedding.variablesAt(certificate.X);
      return (certificate.kind === "dual_ray") === (this.form === "primal")
        ? { kind: "dual_ray", duals: duals(ray) }
        : { kind: "primal_ray", ...direction(ray) };
    }
    const { b } = this.problem;
    const steps = certificate.steps.map(({ rows, multipliers }) => {
      const y = new Float64Array(b.length);
      for (const [k, row] of rows.entries()) y[row] += multipliers[k];
      return y;
    });
    if (steps.length === 1) {
      const rate = steps[0].reduce((sum, value, k) => sum + value * b[k], 0);
      return this.certificate({ kind: "dual_ray", y: steps[0].map((value) => value / rate) });
    }
    return this.form === "primal"
      ? { kind: "reduction", steps: steps.map(duals) }
      : { kind: "primal_reduction", steps: steps.map(direction) };
  }
}

/** The two forms have the same cones, so they differ in their rows, and in the free variables that they split. */
function sizeOf({ variables, multipliers }: Saddle): number {
  return multipliers.cost.length + SPLIT_COST * variables.cones.filter(({ kind }) => kind === "free").length;
}
