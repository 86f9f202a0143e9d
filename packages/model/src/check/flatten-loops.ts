/**
 * Takes the terms of m rows and then those of the objective, which end at `start[m + 1]`. Drops the zeros, labels the
 * rest with their rows, and moves the objective's to `cost`. Tells whether all are finite and among n variables.
 */
// biome-ignore format: the sizes, then the arrays
export function finishRows(
  m: number, n: number, sign: number,
  start: Int32Array, row: Int32Array, col: Int32Array, value: Float64Array, cost: Float64Array,
): boolean {
  for (let i = 0, p = 0, kept = 0; i <= m; i++) {
    for (const end = start[i + 1]; p < end; p++) {
      const j = col[p];
      const coefficient = value[p];
      if (j < 0 || j >= n || !(Math.abs(coefficient) < Infinity)) return false;
      value[p] = 0;
      if (i === m) cost[j] += sign * coefficient;
      else if (coefficient !== 0) {
        row[kept] = i;
        col[kept] = j;
        value[kept++] = coefficient;
      }
    }
    start[i + 1] = kept;
  }
  return true;
}

/** Lists `sign` times the nonzeros in both triangles. Returns their number, or -1 unless all are finite and in place. */
// biome-ignore format: the entries, then the result
export function mirror(
  length: number, n: number, sign: number, rows: Int32Array, cols: Int32Array, values: Float64Array,
  row: Int32Array, col: Int32Array, value: Float64Array,
): number {
  let count = 0;
  for (let k = 0; k < length; k++) {
    const i = rows[k];
    const j = cols[k];
    if (i < 0 || j < 0 || i >= n || j >= n || !(Math.abs(values[k]) < Infinity)) return -1;
    if (values[k] === 0) continue;
    for (let side = i === j ? 1 : 0; side < 2; side++) {
      row[count] = side === 0 ? i : j;
      col[count] = side === 0 ? j : i;
      value[count++] = sign * values[k];
    }
  }
  return count;
}
