import type { Certificate, Point, Problem, SparseEntries } from "@sdproj/model";
import { powerOfTwo } from "../vector.js";
import type { Variables } from "./variables.js";

/**
 * A problem in other units: X = columns o X', y = rows o y' / cost, and the objective is multiplied by `cost`. A psd
 * block has one factor, so a weighted distance stays one. All are powers of two, which round nothing.
 */
export class Rescaling {
  readonly problem: Problem;
  readonly columns: Float64Array;
  readonly rows: Float64Array;
  readonly cost: number;

  constructor(
    readonly variables: Variables,
    factors: Pick<Rescaling, "columns" | "rows" | "cost">,
  ) {
    const { blocks, A, C, b } = variables.problem;
    const [columns, rows] = [factors.columns.map(powerOfTwo), factors.rows.map(powerOfTwo)];
    [this.columns, this.rows, this.cost] = [columns, rows, powerOfTwo(factors.cost)];
    const scaled = (entries: SparseEntries, factor: (e: number) => number): Float64Array =>
      entries.value.map((value, e) => value * columns[variables.of(entries, e)] * factor(e));
    this.problem = {
      blocks,
      A: { ...A, value: scaled(A, (e) => rows[A.constraint[e]]) },
      C: { ...C, value: scaled(C, () => this.cost) },
      b: b.map((value, k) => value * rows[k]),
    };
  }

  /** Each entry of X, flat, over that of X', or the same for y. */
  factors(side: "primal" | "dual"): Float64Array {
    return side === "primal"
      ? this.variables.spread(this.columns)
      : this.rows.map((factor) => factor / this.cost);
  }

  /** In the original units. */
  restore({ X, y, S }: Point): Point {
    const { variables, columns, cost } = this;
    const perSlack = columns.map((factor) => 1 / (factor * cost));
    return {
      X: variables.times(X, columns),
      y: this.factors("dual").map((factor, k) => factor * y[k]),
      S: variables.times(S, perSlack),
    };
  }

  /** A ray keeps the scale at which it gains 1. */
  restoreCertificate(certificate: Certificate): Certificate {
    const { variables, columns, rows, cost } = this;
    if (certificate.kind === "primal_ray") {
      return {
        kind: "primal_ray",
        X: variables.times(
          certificate.X,
          columns.map((factor) => factor * cost),
        ),
      };
    }
    if (certificate.kind === "dual_ray")
      return { kind: "dual_ray", y: certificate.y.map((value, k) => value * rows[k]) };
    const steps = certificate.steps.map((step) => ({
      rows: step.rows,
      multipliers: step.multipliers.map((value, at) => value * rows[step.rows[at]]),
    }));
    return { kind: "reduction", steps };
  }
}
