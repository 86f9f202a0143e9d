import { addProduct } from "./product.js";
import { corner, type View } from "./view.js";

/** Recursion halves a triangle down to this order, so that nearly all the work is in `addProduct`. */
export const LEAF_ORDER = 16;

/** An upper triangle read backwards in both directions is a lower one; B's rows turn round with it. */
export function reversed(order: number, U: View, B: View): [View, View] {
  const last = order - 1;
  return [
    { data: U.data, at: U.at + last * (U.down + U.across), down: -U.down, across: -U.across },
    { data: B.data, at: B.at + last * B.down, down: -B.down, across: B.across },
  ];
}

/** B = L^-1 B, where B is m x n. */
export function solveLower(m: number, n: number, L: View, B: View): void {
  if (m > LEAF_ORDER) {
    const half = m >> 1;
    solveLower(half, n, L, B);
    addProduct(m - half, n, half, -1, corner(L, half, 0), B, corner(B, half, 0));
    solveLower(m - half, n, corner(L, half, half), corner(B, half, 0));
    return;
  }
  const l = L.data;
  const b = B.data;
  for (let j = 0, column = B.at; j < n; j++, column += B.across) {
    for (let i = 0, row = L.at; i < m; i++, row += L.down) {
      let sum = b[column + i * B.down];
      for (let p = 0; p < i; p++) sum -= l[row + p * L.across] * b[column + p * B.down];
      b[column + i * B.down] = sum / l[row + i * L.across];
    }
  }
}

/** B = L B, where B is m x n. */
export function multiplyLower(m: number, n: number, L: View, B: View): void {
  if (m > LEAF_ORDER) {
    const half = m >> 1;
    multiplyLower(m - half, n, corner(L, half, half), corner(B, half, 0));
    addProduct(m - half, n, half, 1, corner(L, half, 0), B, corner(B, half, 0));
    multiplyLower(half, n, L, B);
    return;
  }
  const l = L.data;
  const b = B.data;
  for (let j = 0, column = B.at; j < n; j++, column += B.across) {
    for (let i = m - 1; i >= 0; i--) {
      const row = L.at + i * L.down;
      let sum = 0;
      for (let p = 0; p <= i; p++) sum += l[row + p * L.across] * b[column + p * B.down];
      b[column + i * B.down] = sum;
    }
  }
}
