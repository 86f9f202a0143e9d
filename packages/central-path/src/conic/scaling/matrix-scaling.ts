import type { Workspace } from "@sdproj/linalg";
import type { SparseColumns } from "@sdproj/model";
import { KERNELS } from "../../kernel-module.js";

const RUIZ_PASSES = 5;
const GEOMETRIC_PASSES = 8;
/** Entries that Ruiz's method leaves this far from 1, as the root mean square of their logarithms, may be in mixed units. */
const WIDE_SPREAD = 2.5;

/** A number for each column and each row. */
export interface Factors {
  readonly columns: Float64Array;
  readonly rows: Float64Array;
}

/** A problem's matrices and the groups of its rows, in a workspace. P has both triangles. */
export interface Matrices {
  readonly P: SparseColumns;
  readonly A: SparseColumns;
  readonly bounds: Int32Array;
  readonly isGrouped: Uint8Array;
}

/**
 * Ruiz's equilibration, which brings the largest entry of each row and column to 1. It leaves much of a bad choice
 * of units in the other entries. Geometric scaling undoes any such choice but is misled by entries that are simply
 * small, so it comes first only where it halves the spread.
 */
export function matrixScaling({ P, A, bounds, isGrouped }: Matrices, space: Workspace): Factors {
  const kernels = space.kernels(KERNELS);
  const { start, index } = A;
  const n = start.length - 1;
  const m = isGrouped.length;
  const value = space.doubles(index.length);
  kernels.withoutBounds(index.length, index, A.value, isGrouped, space.integers(m), value);
  const inColumns = space.doubles(n);
  const inRows = space.doubles(m);
  const scale = (isGeometric: boolean): Factors & { spread: number } => {
    const columns = space.doubles(n);
    const rows = space.doubles(m);
    kernels.fill(n, columns, 1);
    kernels.fill(m, rows, 1);
    if (isGeometric) {
      // biome-ignore format: as in the kernel
      kernels.geometricScaling(
        n, m, start, index, value, columns, rows,
        bounds.length, bounds, GEOMETRIC_PASSES,
        space.doubles(index.length), inRows, space.doubles(m),
      );
    }
    for (let pass = 0; pass < RUIZ_PASSES; pass++) {
      kernels.largestEntries(n, m, start, index, value, columns, rows, inColumns, inRows);
      if (P.index.length > 0) kernels.raiseToLargest(n, P.start, P.index, P.value, columns, inColumns);
      if (bounds.length > 0) kernels.shareLargest(bounds.length, bounds, inRows);
      kernels.divide(n, columns, inColumns, true);
      kernels.divide(m, rows, inRows, true);
    }
    return { columns, rows, spread: kernels.spread(n, start, index, value, columns, rows) };
  };
  const plain = scale(false);
  if (!(plain.spread > WIDE_SPREAD)) return plain;
  const geometric = scale(true);
  return geometric.spread < plain.spread / 2 ? geometric : plain;
}
