import { vector } from "@sdproj/kkt";
import type { Workspace } from "@sdproj/linalg";
import { type ConicPoint, sparse } from "@sdproj/model";
import { KERNELS } from "../../kernel-module.js";
import { type Factors, type Matrices, matrixScaling } from "./matrix-scaling.js";

/**
 * x = columns * (scaled x) and scaled s = rows * s. Each independent part of the problem has its own factor on the
 * objective, which moves no optimum: `costs` has it for each column and row.
 */
export interface Scaling extends Factors {
  readonly costs: Factors;
  /** The number of the part that each column, and then each row, belongs to. */
  readonly parts: Int32Array;
}

interface Data extends Matrices {
  readonly q: Float64Array;
  readonly b: Float64Array;
  readonly isInequality: Uint8Array;
  /** The largest size in each row of A. */
  readonly coefficients: Float64Array;
}

/**
 * Units in which the entries of A, b and the objective are near 1, or with a `guess` those of the solution are.
 * Every factor is a power of two, so that scaling adds no rounding.
 */
export function equilibrate(data: Data, space: Workspace, guess?: ConicPoint): Scaling {
  const kernels = space.kernels(KERNELS);
  const { P, q, A, b, bounds, isInequality, coefficients } = data;
  const n = q.length;
  const m = b.length;
  const parts = space.integers(n + m);
  const count = kernels.findComponents(
    n,
    m,
    P.start,
    P.index,
    A.start,
    A.index,
    bounds.length,
    bounds,
    parts,
  );
  const { columns, rows } = matrixScaling(data, space);
  const inColumns = space.doubles(n);
  const inRows = space.doubles(m);
  const normalizeRows = (): void => {
    kernels.largestEntries(n, m, A.start, A.index, A.value, columns, rows, inColumns, inRows);
    kernels.shareLargest(bounds.length, bounds, inRows);
    kernels.divide(m, rows, inRows, false);
  };

  // A part's size comes from the rows that push it from the origin, or failing those from the nearest limit.
  normalizeRows();
  const means = space.doubles(count);
  kernels.reachOfRows(n, m, b, coefficients, isInequality, rows, parts, count, inRows, means);
  kernels.geometricMeans(m, inRows, parts, n, count, space.doubles(2 * count), means);
  const least = guess ? space.inputDoubles(guess.x) : space.doubles(n);
  const forces = space.doubles(n);
  if (guess) sparse.addTransposedProduct(forces, sparse.absolute(A), vector.absolute(guess.z));
  kernels.sizeColumns(n, parts, means, least, q, forces, columns, inColumns);

  kernels.raiseToLargest(n, P.start, P.index, P.value, columns, inColumns);
  kernels.fill(count, means, 1);
  kernels.geometricMeans(n, inColumns, parts, 0, count, space.doubles(2 * count), means);
  kernels.settleColumns(n, parts, means, q, !guess, columns);

  kernels.startRowUnits(m, b, coefficients, data.isGrouped, rows);
  normalizeRows();
  kernels.settleRows(m, b, isInequality, rows);
  const costs = space.doubles(n + m);
  kernels.costFactors(n + m, parts, count, means, costs);
  return { columns, rows, parts, costs: { columns: costs.subarray(0, n), rows: costs.subarray(n) } };
}
