import { Workspace } from "@sdproj/linalg";
import { KERNELS, type Kernels } from "../kernel-module.js";
import type { Iterate } from "./iterate.js";
import { dataIn, type ScaledData } from "./scaling/scaled-data.js";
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
  /** The largest entry of the point's x and z, and of these two residuals. */
  xSize = 0;
  zSize = 0;
  size = 0;
  private readonly kernels: Kernels;
  private readonly sums: Float64Array;
  private readonly constant: number;

  /** In a workspace it is quick on points that lie there too. */
  constructor(
    private readonly problem: ScaledProblem,
    space: Workspace = new Workspace(),
    private readonly data: ScaledData = dataIn(problem, space),
  ) {
    this.kernels = space.kernels(KERNELS);
    this.constant = problem.original.constant ?? 0;
    this.x = space.doubles(problem.q.length);
    this.z = space.doubles(problem.b.length);
    this.Px = space.doubles(this.x.length);
    this.rowTerms = space.doubles(this.z.length);
    this.columnTerms = space.doubles(this.x.length);
    this.sums = space.doubles(6);
  }

  get error(): number {
    const error = Math.max(this.primalError, this.dualError, this.gap);
    return Number.isNaN(error) ? Infinity : error;
  }

  update({ x, s, z, tau, kappa }: Iterate): void {
    const { kernels, data, Px, rowTerms, columnTerms, sums } = this;
    const { P, q, A, b, bounds } = data;
    const n = q.length;
    const m = b.length;
    kernels.startRows(m, b, s, tau, this.z, rowTerms);
    kernels.addObjective(n, P.start, P.index, P.value, q, x, tau, Px, columnTerms);
    kernels.addConstraints(
      n,
      A.start,
      A.index,
      A.value,
      q,
      x,
      z,
      tau,
      Px,
      this.z,
      rowTerms,
      this.x,
      columnTerms,
    );
    if (this.problem.pulls) addPulls(this, this.problem, { x, z });
    if (bounds.length > 0) kernels.shareLargest(bounds.length, bounds, rowTerms);

    this.rowError = kernels.measureRows(
      m,
      b,
      data.isInequality,
      data.rowUnits,
      data.rowFloors,
      this.z,
      rowTerms,
      tau,
      ROUNDING,
      sums,
    );
    this.primalError = Math.max(this.rowError, sums[0]);
    this.columnError = kernels.measureColumns(
      n,
      q,
      data.columnUnits,
      data.columnFloors,
      Px,
      this.x,
      columnTerms,
      tau,
      ROUNDING,
      sums,
    );
    this.dualError = Math.max(this.columnError, sums[0]);

    kernels.sumTerms(n, x, Px, q, data.columnCosts, this.x, sums);
    this.xPx = sums[0];
    this.qx = sums[1];
    const xPx = sums[2];
    const qx = sums[3];
    this.xSize = sums[4];
    this.size = sums[5];
    kernels.sumTerms(m, z, b, s, data.rowCosts, this.z, sums);
    this.bz = sums[0];
    this.sz = sums[1];
    this.zSize = sums[4];
    this.size = Math.max(this.size, sums[5]);
    this.tau = this.qx + this.bz + kappa + this.xPx / tau;
    // In the original objective, and in the scaled one, where no part of the problem can hide behind another.
    this.gap = Math.max(
      relativeGap(xPx, qx, sums[2], sums[3], tau, this.constant),
      relativeGap(this.xPx, this.qx, this.bz, this.sz, tau, 0),
    );
  }
}

function relativeGap(xPx: number, qx: number, bz: number, sz: number, tau: number, constant: number): number {
  const half = xPx / (2 * tau * tau);
  const primal = half + qx / tau;
  const dual = -half - bz / tau;
  const size = 1 + Math.min(Math.abs(primal + constant), Math.abs(dual + constant));
  return Math.max(Math.abs(primal - dual), Math.abs(sz) / (tau * tau)) / size;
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
