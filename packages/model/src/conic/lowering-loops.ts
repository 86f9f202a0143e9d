// Slack i is variable[i] - 1, or minus the variable -variable[i] - 1, unless that is 0. To it are added the program's
// rows source[p] times factor[p], for p from start[i] up to start[i + 1].

/** Starts the slacks with those of the equalities and then the inequalities, among m rows and n variables. `ends` gets both counts. */
// biome-ignore format: the rows, the variables, then the slacks
export function boundSlacks(
  m: number, rowLower: Float64Array, rowUpper: Float64Array, constants: Float64Array,
  n: number, lower: Float64Array, upper: Float64Array,
  b: Float64Array, variable: Int32Array, start: Int32Array, source: Int32Array, factor: Float64Array, ends: Int32Array,
): void {
  for (let round = 0, i = 0, p = 0; round < 2; round++) {
    for (let k = 0; k < m + n; k++) {
      const low = k < m ? rowLower[k] : lower[k - m];
      const high = k < m ? rowUpper[k] : upper[k - m];
      if ((low === high) !== (round === 0)) continue;
      for (let side = 0; side <= round; side++) {
        const bound = side === 0 ? low : high;
        const sign = side === 0 ? 1.0 : -1.0;
        if (Math.abs(bound) === Infinity) continue;
        b[i] = sign * ((k < m ? constants[k] : 0.0) - bound);
        if (k < m) {
          source[p] = k;
          factor[p++] = sign;
        } else variable[i] = (1 - 2 * side) * (k - m + 1);
        start[++i] = p;
      }
    }
    ends[round] = i;
  }
}

/** Makes next[j + 1] the start of A's column j, and next[n + 1] its length. Tells whether two entries share a position. */
// biome-ignore format: the slacks, the program's rows, room, then the result
export function countSlacks(
  length: number, variable: Int32Array, start: Int32Array, source: Int32Array,
  rowStart: Int32Array, col: Int32Array,
  n: number, seenIn: Int32Array, next: Int32Array,
): boolean {
  let hasRepeats = false;
  for (let i = 0, p = 0; i < length; i++) {
    const own = variable[i];
    if (own !== 0) next[(own < 0 ? -own : own) + 1]++;
    for (; p < start[i + 1]; p++) {
      for (let k = rowStart[source[p]], end = rowStart[source[p] + 1]; k < end; k++) {
        if (seenIn[col[k]] === i + 1) hasRepeats = true;
        seenIn[col[k]] = i + 1;
        next[col[k] + 2]++;
      }
    }
  }
  for (let j = 2; j < n + 2; j++) next[j] += next[j - 1];
  return hasRepeats;
}

/** Fills A, so that next[j + 1] moves to the end of column j. */
// biome-ignore format: the slacks, the program's rows, then A
export function scatterSlacks(
  length: number, variable: Int32Array, start: Int32Array, source: Int32Array, factor: Float64Array,
  rowStart: Int32Array, col: Int32Array, value: Float64Array,
  next: Int32Array, index: Int32Array, out: Float64Array,
): void {
  for (let i = 0, p = 0; i < length; i++) {
    const own = variable[i];
    if (own !== 0) {
      const at = next[own < 0 ? -own : own]++;
      index[at] = i;
      out[at] = own < 0 ? 1.0 : -1.0;
    }
    for (; p < start[i + 1]; p++) {
      for (let k = rowStart[source[p]], end = rowStart[source[p] + 1]; k < end; k++) {
        const at = next[col[k] + 1]++;
        index[at] = i;
        out[at] = -factor[p] * value[k];
      }
    }
  }
}

/** Sorts the upper triangle's entries into columns that start at next[j]. Tells whether the rows rise in each. */
// biome-ignore format: the entries, then the result
export function gatherUpperTriangle(
  count: number, row: Int32Array, col: Int32Array, value: Float64Array, n: number,
  next: Int32Array, index: Int32Array, out: Float64Array,
): boolean {
  for (let k = 0; k < count; k++) if (row[k] <= col[k]) next[col[k] + 2]++;
  for (let j = 2; j < n + 2; j++) next[j] += next[j - 1];
  for (let k = 0; k < count; k++) {
    if (row[k] > col[k]) continue;
    const at = next[col[k] + 1]++;
    index[at] = row[k];
    out[at] = value[k];
  }
  return firstFaultyColumn(n, next, index, 1, 1) < 0;
}

/** The first column that is out of place, or whose rows do not rise within `rows + growth * j`. Otherwise -1. */
export function firstFaultyColumn(
  n: number,
  start: Int32Array,
  index: Int32Array,
  rows: number,
  growth: number,
): number {
  for (let j = 0, p = 0; j < n; j++) {
    if (start[j] !== p || start[j + 1] < p) return j;
    let last = -1;
    for (; p < start[j + 1]; p++) {
      if (p >= start[n] || index[p] <= last) return j;
      last = index[p];
    }
    if (!(last < rows + growth * j)) return j;
  }
  return -1;
}

/** out += M x. */
export function addProduct(
  n: number,
  start: Int32Array,
  index: Int32Array,
  value: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let j = 0, p = 0; j < n; j++) for (; p < start[j + 1]; p++) out[index[p]] += value[p] * x[j];
}

/** Tells whether any entry had to move. */
export function clamp(n: number, lower: Float64Array, upper: Float64Array, x: Float64Array): boolean {
  let hasMoved = false;
  for (let j = 0; j < n; j++) {
    if (!(x[j] < lower[j] || x[j] > upper[j])) continue;
    x[j] = Math.min(Math.max(x[j], lower[j]), upper[j]);
    hasMoved = true;
  }
  return hasMoved;
}
