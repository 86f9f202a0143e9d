import type { Kernels, Pointer } from "./kernels.js";
import type { Operands } from "./operands.js";

/** A projection factors a few patterns in turn, and a new target or new data brings the same ones again. */
const REMEMBERED = 4;

/**
 * Gives a function that fills `pivots`, of length n + 1, with the ordering of a pattern. It knows the latest patterns
 * by a hash. Should two collide, the result is still a permutation, and so a valid ordering.
 */
export function rememberingOrder(
  kernels: Kernels,
  operands: Operands,
): (pattern: Pointer, index: Int32Array, pivots: Int32Array) => void {
  const latest = new Map<string, Int32Array>();
  return (pattern, index, pivots) => {
    const n = pivots.length - 1;
    const key = `${n} ${kernels.patternHash(index.length, index.byteOffset)}`;
    const known = latest.get(key);
    if (known) pivots.set(known);
    else {
      const doubles = kernels.orderingWorkspace(n, index.length);
      operands.call(() => kernels.order(pattern, pivots.byteOffset, operands.workspace(doubles)));
    }
    latest.delete(key);
    latest.set(key, known ?? pivots.slice());
    if (latest.size > REMEMBERED) latest.delete([...latest.keys()][0]);
  };
}
