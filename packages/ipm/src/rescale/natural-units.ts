import type { Point, Problem } from "@sdproj/model";
import { setScaled } from "../vector.js";
import { Rescaling } from "./rescaling.js";
import { Variables } from "./variables.js";

/** Norms and residuals of a whole matrix lose no digit that matters while its parts differ by less than this. */
const HARMLESS_RATIO = 1e4;
/** Up to this ratio presolve's own scaling is enough, and errors are best measured in the units given. */
const MIXED_UNITS = 1e6;
/** With no more rows than this, an extra solve is too quick to be worth saving. */
const FEW_ROWS = 100;
/** Dense data settle in two passes. Sparse data need one for each link of their longest chain, but gain little late. */
const PASSES = 20;
/** A smaller constant may be a zero with rounding in it, and so is no guide to the size of its row. */
const NOT_ROUNDING = 1e-9;

/** The largest over the smallest of the values that are not zero. */
function spread(values: Float64Array): number {
  let [least, most] = [Infinity, 0];
  for (const value of values)
    if (value !== 0) [least, most] = [Math.min(least, Math.abs(value)), Math.max(most, Math.abs(value))];
  return most > 0 ? most / least : 1;
}

function median(values: Float64Array): number {
  const sizes = values
    .filter((value) => value !== 0)
    .map(Math.abs)
    .sort();
  return sizes[(sizes.length - 1) >> 1] ?? 1;
}

/** The least of the sums whose constant exceeds `floor`. Without one, the terms may all vanish at the optimum. */
function leastTerms(terms: Float64Array, constants: Float64Array, floor: number): number {
  return terms.reduce(
    (least, sum, k) => (Math.abs(constants[k]) > floor ? Math.min(least, sum) : least),
    Infinity,
  );
}

/** The factors of Curtis and Reid, which bring the coefficients nearest to 1 in their logarithms. */
function geometricFactors({
  count,
  coefficients,
  problem,
}: Variables): Record<"rows" | "columns", Float64Array> {
  const logs = { row: new Float64Array(problem.b.length), variable: new Float64Array(count) };
  const sizes = Float64Array.from(coefficients, ({ size }) => Math.log2(size));
  const centre = (own: "row" | "variable", other: "row" | "variable"): void => {
    const counts = new Float64Array(logs[own].fill(0).length);
    coefficients.forEach((entry, e) => {
      logs[own][entry[own]] -= sizes[e] + logs[other][entry[other]];
      counts[entry[own]]++;
    });
    for (let k = 0; k < counts.length; k++) logs[own][k] /= counts[k] || 1;
  };
  for (let pass = 0; pass < PASSES; pass++) {
    centre("row", "variable");
    centre("variable", "row");
  }
  return { rows: logs.row.map((log) => 2 ** log), columns: logs.variable.map((log) => 2 ** log) };
}

/** The units that a problem's data suggest, and what they leave open. */
export class NaturalUnits {
  /** Whether rows or variables are given in very different units. */
  private readonly areMixed: boolean;
  /** Whether some right-hand sides or costs dwarf others even in like units. Only a solution shows what that does. */
  readonly needSolution: boolean;
  private readonly variables: Variables;
  private readonly rows: Float64Array;
  private readonly columns: Float64Array;

  /** With `dualUnits`, y is to be taken in a multiple of those, whatever the sizes of the rows. */
  constructor(
    problem: Problem,
    private readonly dualUnits?: Float64Array,
  ) {
    this.variables = new Variables(problem);
    const { rows, columns } = geometricFactors(this.variables);
    [this.rows, this.columns] = [rows, columns];
    const rowsAreMixed = dualUnits ? spread(dualUnits) > HARMLESS_RATIO : spread(rows) > MIXED_UNITS;
    this.areMixed = rowsAreMixed || spread(columns) > MIXED_UNITS;
    const ratio = Math.max(spread(this.rhs(rows)), spread(this.costs(columns)));
    this.needSolution = ratio > (problem.b.length <= FEW_ROWS ? HARMLESS_RATIO : MIXED_UNITS);
  }

  /**
   * Guesses that a variable with one row to itself takes up that row's right-hand side, and that reduced costs are
   * of the size of the costs. Undefined if the given units will do.
   */
  byData(): Rescaling | undefined {
    if (!this.areMixed && !this.needSolution) return undefined;
    const { variables, rows, columns } = this;
    const { b } = variables.problem;
    const [x, seen] = [new Float64Array(variables.count), new Uint8Array(variables.count)];
    for (const { row, variable, size } of variables.coefficients) {
      x[variable] = seen[variable] ? 0 : Math.abs(b[row]) / size;
      seen[variable] = 1;
    }
    const primal = leastTerms(this.rhs(rows).map(Math.abs), b, NOT_ROUNDING);
    return this.corrected(
      x,
      variables.costs,
      primal,
      leastTerms(this.costs(columns), variables.costs, NOT_ROUNDING),
    );
  }

  /** Takes the sizes from a rough optimum instead. */
  byPoint({ X, y, S }: Point): Rescaling | undefined {
    const { variables, rows, columns } = this;
    const x = variables.sizes(X);
    const [primal, dual] = [this.rhs(rows).map(Math.abs), this.costs(columns)];
    for (const { row, variable, size } of variables.coefficients) {
      primal[row] += rows[row] * size * x[variable];
      dual[variable] += columns[variable] * size * Math.abs(y[row]);
    }
    return this.corrected(
      x,
      variables.sizes(S),
      leastTerms(primal, variables.problem.b, 0),
      leastTerms(dual, variables.costs, 0),
    );
  }

  /**
   * A variable x that dwarfs the terms of the smallest row, as the slack of a remote bound does, is taken in a larger
   * unit. One whose reduced cost s dwarfs the terms of the smallest cost, as a penalty's does, is taken in a smaller.
   */
  private corrected(
    x: Float64Array,
    s: Float64Array,
    leastPrimal: number,
    leastDual: number,
  ): Rescaling | undefined {
    const { variables } = this;
    const corrections = this.columns.map((unit, j) => {
      const [up, down] = [x[j] / unit / leastPrimal, (s[j] * unit) / leastDual];
      if (!(Math.max(up, down) > HARMLESS_RATIO)) return 1;
      if (Math.min(up, down) > HARMLESS_RATIO) return Math.sqrt(up / down);
      return up > down ? up : 1 / down;
    });
    if (!this.areMixed && corrections.every((factor) => factor === 1)) return undefined;
    const columns = this.columns.map((factor, j) => factor * corrections[j]);
    const largest = new Float64Array(this.rows.length);
    for (const { row, variable, size } of variables.coefficients)
      largest[row] = Math.max(largest[row], size * columns[variable]);
    const rows = largest.map((size) => 1 / size).map((factor) => (factor < Infinity ? factor : 1));
    const size = median(this.rhs(rows));
    for (let j = 0; j < columns.length; j++) columns[j] *= size;
    for (let k = 0; k < rows.length; k++) rows[k] /= size;
    const { dualUnits } = this;
    if (dualUnits) setScaled(rows, median(rows.map((factor, k) => factor / dualUnits[k])), dualUnits);
    return new Rescaling(variables, { columns, rows, cost: 1 / median(this.costs(columns)) });
  }

  private rhs(rows: Float64Array): Float64Array {
    return this.variables.problem.b.map((value, k) => value * rows[k]);
  }

  private costs(columns: Float64Array): Float64Array {
    return this.variables.costs.map((cost, j) => cost * columns[j]);
  }
}
