import { COLUMN_MAJOR, code, LOWER, NON_UNIT, SIDE } from "./blas.js";
import type { Routines } from "./library.js";

/** dtrtri works by single columns on blocks of a few hundred, at half the speed of a recursion down to this. */
const LEAF = 48;

const LETTERS = { lower: Uint8Array.of(0x4c), nonUnit: Uint8Array.of(0x4e) };

/** L = L^-1 for a lower triangle with `stride` between columns. Returns false on a zero pivot. */
export function invertLower(routines: Routines, n: number, L: Float64Array, stride: number): boolean {
  if (n <= LEAF) {
    const [order, info] = [Int32Array.of(n), Int32Array.of(0)];
    routines.dtrtri(LETTERS.lower, LETTERS.nonUnit, order, L, Int32Array.of(stride), info, 1, 1);
    return info[0] === 0;
  }
  const head = 8 * Math.ceil(n / 16);
  const tail = n - head;
  const [below, corner] = [L.subarray(head), L.subarray(head + head * stride)];
  if (!invertLower(routines, tail, corner, stride)) return false;
  const form = [LOWER, code("N"), NON_UNIT, tail, head];
  routines.dtrmm(COLUMN_MAJOR, SIDE.left, ...form, -1, corner, stride, below, stride);
  routines.dtrsm(COLUMN_MAJOR, SIDE.right, ...form, 1, L, stride, below, stride);
  return invertLower(routines, head, L, stride);
}
