import { vector } from "@sdproj/kkt";
import type { Iterate } from "./iterate.js";
import type { ScaledProblem } from "./scaling/scaled-problem.js";
import { ROUNDING } from "./tolerances.js";

/** The embedding's residuals at a point, and the errors that they mean for the problem. */
export class Residuals {
  /** Px + A'z + q tau. */
  readonly x: Float64Array;
  /** Ax + s - b tau. */
  readonly z: Float64Array;
  /** q'x + b'z + kappa + x'Px / tau. */
  tau = 0;
  readonly Px: Float64Array;
  xPx = 0;
  qx = 0;
  bz = 0;
  sz = 0;
  /** The largest residual of a row, or of a column, over the size of its own terms. */
  rowError = Infinity;
  columnError = Infinity;
  /** The same, or DIMACS's measure on the original data where that is larger. */
  primalError = Infinity;
  dualError = Infinity;
  gap = Infinity;
  /** The sums of the sizes of each row's terms, and each column's. */
  readonly rowTerms: Float64Array;
  readonly columnTerms: Float64Array;

  constructor(private readonly problem: ScaledProblem) {
    const [n, m] = [problem.q.length, problem.b.length];
    this.x = new Float64Array(n);
    this.z = new Float64Array(m);
    this.Px = new Float64Array(n);
    this.rowTerms = new Float64Array(m);
    this.columnTerms = new Float64Array(n);
  }

  get error(): number {
    const error = Math.max(this.primalError, this.dualError, this.gap);
    return Number.isNaN(error) ? Infinity : error;
  }

  update(point: Iterate): void {
    const { q, b } = this.problem;
    const { x, s, z, tau, kappa } = point;
    this.multiply(point);
    addPulls(this, this.problem, point);
    this.xPx = vector.dot(x, this.Px);
    this.qx = vector.dot(q, x);
    this.bz = vector.dot(b, z);
    this.sz = vector.dot(s, z);
    this.tau = this.qx + this.bz + kappa + this.xPx / tau;
    this.primalError = this.measureRows(tau);
    this.dualError = this.measureColumns(tau);
    this.gap = this.measureGap(point);
  }

  /** In the original objective, and in the scaled one, where no part of the problem can hide behind another. */
  private measureGap({ x, s, z, tau }: Iterate): number {
    const { q, b, scaling, original } = this.problem;
    const relative = (xPx: number, qx: number, bz: number, sz: number, constant: number): number => {
      const half = xPx / (2 * tau * tau);
      const [primal, dual] = [half + qx / tau, -half - bz / tau];
      const size = 1 + Math.min(Math.abs(primal + constant), Math.abs(dual + constant));
      return Math.max(Math.abs(primal - dual), Math.abs(sz) / (tau * tau)) / size;
    };
    const { columns, rows } = scaling.costs;
    let [xPx, qx, bz, sz] = [0, 0, 0, 0];
    for (let j = 0; j < x.length; j++) {
      const value = x[j] / columns[j];
      xPx += value * this.Px[j];
      qx += value * q[j];
    }
    for (let i = 0; i < z.length; i++) {
      const value = z[i] / rows[i];
      bz += value * b[i];
      sz += value * s[i];
    }
    return Math.max(
      relative(xPx, qx, bz, sz, original.constant ?? 0),
      relative(this.xPx, this.qx, this.bz, this.sz, 0),
    );
  }

  private multiply({ x, s, z, tau }: Iterate): void {
    const { P, q, A, b } = this.problem;
    const { start, index, value } = A;
    const { x: rx, z: rz, Px, rowTerms, columnTerms } = this;
    for (let i = 0; i < b.length; i++) {
      rz[i] = s[i] - b[i] * tau;
      rowTerms[i] = Math.abs(b[i] * tau);
    }
    for (let j = 0; j < q.length; j++) {
      let sum = 0;
      let terms = Math.abs(q[j] * tau);
      for (let p = P.start[j]; p < P.start[j + 1]; p++) {
        const term = P.value[p] * x[P.index[p]];
        sum += term;
        terms += Math.abs(term);
      }
      Px[j] = sum;
      const xj = x[j];
      for (let p = start[j]; p < start[j + 1]; p++) {
        const i = index[p];
        const inColumn = value[p] * z[i];
        const inRow = value[p] * xj;
        sum += inColumn;
        terms += Math.abs(inColumn);
        rz[i] += inRow;
        rowTerms[i] += Math.abs(inRow);
      }
      rx[j] = sum + q[j] * tau;
      columnTerms[j] = terms;
    }
  }

  private measureRows(tau: number): number {
    const { b, groups, scaling, floors } = this.problem;
    const { rows } = scaling;
    const terms = groups.shareLargest(this.rowTerms);
    let [worst, squares, largest] = [0, 0, 0];
    for (let i = 0; i < b.length; i++) {
      const residual = Math.abs(this.z[i]);
      worst = Math.max(worst, residual / (tau * floors.rows[i] + terms[i]));
      const reach = Math.abs(b[i] * tau);
      // A bound that the row is far from is neither violated nor a measure of the problem's size.
      if (groups.isInequality[i] && b[i] > 0 && terms[i] < 1.5 * reach) continue;
      squares += (Math.max(0, residual - ROUNDING * terms[i]) / rows[i]) ** 2;
      largest = Math.max(largest, reach / rows[i]);
    }
    this.rowError = worst;
    return Math.max(worst, Math.sqrt(squares) / (tau + largest));
  }

  private measureColumns(tau: number): number {
    const { q, scaling, floors } = this.problem;
    let [worst, squares, largest] = [0, 0, 0];
    for (let j = 0; j < q.length; j++) {
      const residual = Math.abs(this.x[j]);
      const unit = scaling.costs.columns[j] * scaling.columns[j];
      worst = Math.max(worst, residual / (tau * floors.columns[j] + this.columnTerms[j]));
      squares += (Math.max(0, residual - ROUNDING * this.columnTerms[j]) / unit) ** 2;
      largest = Math.max(largest, Math.abs(q[j] * tau + this.Px[j]) / unit, Math.abs(q[j] * tau) / unit);
    }
    this.columnError = worst;
    return Math.max(worst, Math.sqrt(squares) / (tau + largest));
  }
}

/** Adds the pulls' terms at a point, or along a step, to its residuals. */
export function addPulls(
  out: Pick<Iterate, "x" | "z">,
  { pulls }: ScaledProblem,
  { x, z }: typeof out,
): void {
  if (!pulls) return;
  for (let j = 0; j < x.length; j++) out.x[j] += pulls.x[j] * x[j];
  for (let i = 0; i < z.length; i++) out.z[i] -= pulls.z[i] * z[i];
}
