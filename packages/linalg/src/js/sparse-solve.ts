import type { SparseFactor } from "../sparse-factor.js";

export function sparseSolve(n: number, factor: SparseFactor, columns: number, B: Float64Array): void {
  for (let column = 0; column < columns; column++) solveColumn(n, factor, B.subarray(column * n));
}

function solveColumn(n: number, { start, index, value }: SparseFactor, x: Float64Array): void {
  for (let j = 0; j < n; j++) {
    const first = start[j];
    const pivot = x[index[first]] * value[first];
    x[index[first]] = pivot;
    for (let e = first + 1, end = start[j + 1]; e < end; e++) x[index[e]] -= value[e] * pivot;
  }
  for (let j = n - 1; j >= 0; j--) {
    const first = start[j];
    let sum = x[index[first]];
    for (let e = first + 1, end = start[j + 1]; e < end; e++) sum -= value[e] * x[index[e]];
    x[index[first]] = sum * value[first];
  }
}
