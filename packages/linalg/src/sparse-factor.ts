/**
 * A sparse Cholesky factor L, by the steps of its elimination. Step j owns the entries from start[j] up to
 * start[j + 1]. Its first is the pivot p, with the value 1 / L[p, p]. The others are (i, L[i, p]), where i is
 * the pivot of a later step. Indices keep the matrix's own numbering, so nothing is permuted.
 */
export interface SparseFactor {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** Throws a RangeError if an index of the factor leads outside its arrays, or outside a vector of length n. */
export function checkFactor(n: number, { start, index, value }: SparseFactor): void {
  for (let j = 0; j < n; j++) {
    if (!(start[j] >= 0 && start[j] < start[j + 1] && start[j + 1] <= value.length)) {
      throw new RangeError(`sparseSolve: step ${j} cannot run from entry ${start[j]} to ${start[j + 1]}`);
    }
  }
  for (let e = start[0], end = start[n]; e < end; e++) {
    if (!(index[e] >= 0 && index[e] < n))
      throw new RangeError(`sparseSolve: index[${e}] cannot be ${index[e]}`);
  }
}
