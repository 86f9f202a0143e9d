import { addProduct } from "./product.js";
import { corner, transposed, view } from "./view.js";

/** Columns factored between two updates of the rest of the matrix. */
const PANEL = 32;

export function pivotedCholesky(n: number, A: Float64Array, pivots: Int32Array, tolerance: number): number {
  const whole = view(A, 0, n, n, "N");
  const remaining = Float64Array.from({ length: n }, (_, i) => A[i + i * n]);
  for (let i = 0; i < n; i++) pivots[i] = i;
  for (let start = 0; start < n; start += PANEL) {
    const end = Math.min(n, start + PANEL);
    for (let j = start; j < end; j++) {
      let best = j;
      for (let i = j + 1; i < n; i++) if (remaining[i] > remaining[best]) best = i;
      if (!(remaining[best] > Math.max(tolerance, 0))) return j;
      swapSymmetric(n, A, j, best);
      swap(remaining, j, best);
      swap(pivots, j, best);

      const row = transposed(corner(whole, j, start));
      addProduct(n - j - 1, 1, j - start, -1, corner(whole, j + 1, start), row, corner(whole, j + 1, j));
      const pivot = Math.sqrt(remaining[j]);
      A[j + j * n] = pivot;
      for (let i = j + 1; i < n; i++) {
        A[i + j * n] /= pivot;
        remaining[i] -= A[i + j * n] ** 2;
      }
    }
    const panel = corner(whole, end, start);
    addProduct(n - end, n - end, end - start, -1, panel, transposed(panel), corner(whole, end, end), true);
  }
  return n;
}

/** Exchanges rows and columns j <= k within the lower triangle. The diagonal is kept apart, in `remaining`. */
function swapSymmetric(n: number, A: Float64Array, j: number, k: number): void {
  for (let p = 0; p < j; p++) swap(A, j + p * n, k + p * n);
  for (let p = j + 1; p < k; p++) swap(A, p + j * n, k + p * n);
  for (let p = k + 1; p < n; p++) swap(A, p + j * n, p + k * n);
}

function swap(array: Float64Array | Int32Array, i: number, j: number): void {
  const kept = array[i];
  array[i] = array[j];
  array[j] = kept;
}
