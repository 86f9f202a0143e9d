import { addProduct } from "./product.js";
import { LEAF_ORDER, multiplyLower, reversed, solveLower } from "./triangular.js";
import { corner, transposed, type View } from "./view.js";

/** Factors the lower triangle of A, whose columns are contiguous, in place. */
export function cholesky(n: number, A: View): boolean {
  if (n > LEAF_ORDER) {
    const half = n >> 1;
    const below = corner(A, half, 0);
    const rest = corner(A, half, half);
    if (!cholesky(half, A)) return false;
    solveLower(half, n - half, A, transposed(below));
    addProduct(n - half, n - half, half, -1, below, transposed(below), rest, true);
    return cholesky(n - half, rest);
  }
  const { data: a, at, across } = A;
  for (let j = 0, column = at; j < n; j++, column += across) {
    for (let earlier = at; earlier < column; earlier += across) {
      for (let i = j; i < n; i++) a[column + i] -= a[earlier + i] * a[earlier + j];
    }
    // An entry that is not finite reaches the diagonal of its row, so this one test catches it.
    const pivot = Math.sqrt(a[column + j]);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    a[column + j] = pivot;
    for (let i = j + 1; i < n; i++) a[column + i] /= pivot;
  }
  return true;
}

/** Overwrites L with both triangles of (L L')^-1 = L^-T L^-1. */
export function choleskyInverse(n: number, L: View): void {
  invertLower(n, L);
  lowerGram(n, L);
  const { data, at } = L;
  for (let j = 0; j < n; j++) for (let i = j + 1; i < n; i++) data[at + j + i * n] = data[at + i + j * n];
}

/** The corner of the inverse is -L22^-1 L21 L11^-1. */
function invertLower(n: number, L: View): void {
  if (n === 1) L.data[L.at] = 1 / L.data[L.at];
  if (n <= 1) return;
  const half = n >> 1;
  const below = corner(L, half, 0);
  const rest = corner(L, half, half);
  solveLower(half, n - half, ...reversed(half, transposed(L), transposed(below)));
  solveLower(n - half, half, rest, below);
  for (let j = 0; j < half; j++) for (let i = 0; i < n - half; i++) L.data[below.at + i + j * L.across] *= -1;
  invertLower(half, L);
  invertLower(n - half, rest);
}

/** Overwrites L with the lower triangle of L' L. */
function lowerGram(n: number, L: View): void {
  if (n === 1) L.data[L.at] *= L.data[L.at];
  if (n <= 1) return;
  const half = n >> 1;
  const below = corner(L, half, 0);
  const rest = corner(L, half, half);
  lowerGram(half, L);
  addProduct(half, half, n - half, 1, transposed(below), below, L, true);
  multiplyLower(n - half, half, ...reversed(n - half, transposed(rest), below));
  lowerGram(n - half, rest);
}
