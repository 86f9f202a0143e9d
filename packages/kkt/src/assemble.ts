import type { HessianPattern } from "@sdproj/cones";
import type { SymmetricPattern, Workspace } from "@sdproj/linalg";
import type { SparseColumns } from "@sdproj/model";
import { KERNELS } from "./kernel-module.js";

/** The upper triangle of [P A'; A -H], with the cones' extra rows last. */
export interface Assembly {
  readonly pattern: SymmetricPattern;
  /** P's and A's entries in place, and zeros for H. */
  readonly values: Float64Array;
  readonly signs: Int8Array;
  /** For each of the Hessians, where its entries go. */
  readonly slots: Int32Array[];
}

/** P may hold its upper triangle or both. The pattern and the slots lie in `kept`, and the rest in `scratch`. */
export function assemble(
  P: SparseColumns,
  A: SparseColumns,
  m: number,
  hessians: readonly HessianPattern[],
  kept: Workspace,
  scratch: Workspace,
): Assembly {
  const kernels = kept.kernels(KERNELS);
  const n = A.start.length - 1;
  let order = n + m;
  let length = 0;
  for (const { rows, extraSigns } of hessians) {
    order += extraSigns.length;
    length += rows.length;
  }
  const signs = new Int8Array(order).fill(1, 0, n).fill(-1, n, n + m);
  const rows = scratch.integers(length);
  const columns = scratch.integers(length);
  const places = kept.integers(length);
  let at = 0;
  let extras = 0;
  const slots = hessians.map((H) => {
    const ownRows = scratch.inputIntegers(H.rows);
    kernels.listHessian(
      ownRows.length,
      ownRows,
      scratch.inputIntegers(H.columns),
      n,
      m,
      extras,
      at,
      rows,
      columns,
    );
    signs.set(H.extraSigns, n + m + extras);
    extras += H.extraSigns.length;
    at += ownRows.length;
    return places.subarray(at - ownRows.length, at);
  });

  const p = scratch.inputColumns(P);
  const a = scratch.inputColumns(A);
  const start = kept.integers(order + 1);
  kernels.countEntries(n, p.start, p.index, a.start[n], a.index, length, columns, order, start);
  const used = scratch.integers(order);
  const index = kept.integers(start[order]);
  const values = scratch.doubles(start[order]);
  kernels.placeData(n, p.start, p.index, p.value, a.start, a.index, a.value, start, used, index, values);
  kernels.placeHessians(length, rows, columns, scratch.integers(order), order, start, used, index, places);
  return { pattern: { order, start, index }, values, signs, slots };
}
