import type { SparseColumns } from "./conic.js";

/** Collects entries in any order. Repeated ones add up. */
export class Triplets {
  private rows: Int32Array;
  private columns: Int32Array;
  private values: Float64Array;
  private length = 0;
  private isByRow = true;

  /** @param expected About how many entries will come. */
  constructor(expected = 0) {
    const room = Math.max(expected, 64);
    [this.rows, this.columns, this.values] = [
      new Int32Array(room),
      new Int32Array(room),
      new Float64Array(room),
    ];
  }

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (this.length === this.rows.length) this.grow();
    if (this.length > 0 && row < this.rows[this.length - 1]) this.isByRow = false;
    this.rows[this.length] = row;
    this.columns[this.length] = column;
    this.values[this.length++] = value;
  }

  /** Adds `factor` times the matrix, with its first entry at this row and column. */
  addMatrix(M: SparseColumns, row: number, column: number, factor = 1): void {
    for (let j = 0; j < columnCount(M); j++) {
      for (let p = M.start[j]; p < M.start[j + 1]; p++)
        this.add(row + M.index[p], column + j, factor * M.value[p]);
    }
  }

  toColumns(rowCount: number, columns: number): SparseColumns {
    const start = offsets(this.rows, this.length, rowCount);
    if (this.isByRow)
      return sumRepeats(transpose({ start, index: this.columns, value: this.values }, columns));
    const next = start.slice();
    const [index, value] = [new Int32Array(this.length), new Float64Array(this.length)];
    for (let k = 0; k < this.length; k++) {
      const p = next[this.rows[k]]++;
      index[p] = this.columns[k];
      value[p] = this.values[k];
    }
    return sumRepeats(transpose({ start, index, value }, columns));
  }

  private grow(): void {
    const [rows, columns, values] = [this.rows, this.columns, this.values];
    this.rows = new Int32Array(2 * this.length);
    this.columns = new Int32Array(2 * this.length);
    this.values = new Float64Array(2 * this.length);
    this.rows.set(rows);
    this.columns.set(columns);
    this.values.set(values);
  }
}

function offsets(keys: Int32Array, length: number, count: number): Int32Array {
  const start = new Int32Array(count + 1);
  for (let k = 0; k < length; k++) start[keys[k] + 1]++;
  for (let i = 0; i < count; i++) start[i + 1] += start[i];
  return start;
}

/** In place. Entries that cancel are dropped. */
export function sumRepeats({ start, index, value }: SparseColumns): SparseColumns {
  let kept = 0;
  for (let j = 0, p = 0; j + 1 < start.length; j++) {
    const end = start[j + 1];
    while (p < end) {
      const row = index[p];
      let sum = 0;
      while (p < end && index[p] === row) sum += value[p++];
      if (sum === 0) continue;
      index[kept] = row;
      value[kept++] = sum;
    }
    start[j + 1] = kept;
  }
  return { start, index: index.subarray(0, kept), value: value.subarray(0, kept) };
}

export function columnCount({ start }: SparseColumns): number {
  return start.length - 1;
}

export function diagonal(value: Float64Array): SparseColumns {
  const start = new Int32Array(value.length + 1);
  for (let j = 0; j <= value.length; j++) start[j] = j;
  return { start, index: start.slice(0, -1), value };
}

export function empty(columns: number): SparseColumns {
  return { start: new Int32Array(columns + 1), index: new Int32Array(0), value: new Float64Array(0) };
}

/** The transpose, whose indices rise even if M's do not. */
export function transpose(M: SparseColumns, rowCount: number): SparseColumns {
  const length = M.start[columnCount(M)];
  const start = offsets(M.index, length, rowCount);
  const next = start.slice();
  const [index, value] = [new Int32Array(length), new Float64Array(length)];
  for (let j = 0; j < columnCount(M); j++) {
    for (let p = M.start[j]; p < M.start[j + 1]; p++) {
      const at = next[M.index[p]]++;
      index[at] = j;
      value[at] = M.value[p];
    }
  }
  return { start, index, value };
}

/** The product of A, which has this many rows, and B. */
export function product(A: SparseColumns, rowCount: number, B: SparseColumns): SparseColumns {
  const entries = new Triplets();
  const sums = new Float64Array(rowCount);
  const seenIn = new Int32Array(rowCount).fill(-1);
  const touched = new Int32Array(rowCount);
  for (let j = 0; j < columnCount(B); j++) {
    let count = 0;
    for (let p = B.start[j]; p < B.start[j + 1]; p++) {
      const k = B.index[p];
      for (let r = A.start[k]; r < A.start[k + 1]; r++) {
        const i = A.index[r];
        if (seenIn[i] !== j) {
          seenIn[i] = j;
          sums[i] = 0;
          touched[count++] = i;
        }
        sums[i] += A.value[r] * B.value[p];
      }
    }
    for (let k = 0; k < count; k++) entries.add(touched[k], j, sums[touched[k]]);
  }
  return entries.toColumns(rowCount, columnCount(B));
}

/** diag(left) M diag(right), sharing M's pattern. */
export function scaled(M: SparseColumns, left?: Float64Array, right?: Float64Array): SparseColumns {
  const { start, index } = M;
  const value = new Float64Array(M.value.length);
  for (let j = 0; j + 1 < start.length; j++) {
    const factor = right ? right[j] : 1;
    for (let p = start[j]; p < start[j + 1]; p++)
      value[p] = M.value[p] * factor * (left ? left[index[p]] : 1);
  }
  return { start, index, value };
}

/** out += M x. Returns out. */
export function addProduct(out: Float64Array, M: SparseColumns, x: ArrayLike<number>): Float64Array {
  const { start, index, value } = M;
  for (let j = 0, p = 0; j + 1 < start.length; j++) {
    const factor = x[j];
    for (const end = start[j + 1]; p < end; p++) out[index[p]] += value[p] * factor;
  }
  return out;
}

/** out += M'x. Returns out. */
export function addTransposedProduct(
  out: Float64Array,
  M: SparseColumns,
  x: ArrayLike<number>,
): Float64Array {
  const { start, index, value } = M;
  for (let j = 0, p = 0; j + 1 < start.length; j++) {
    let sum = 0;
    for (const end = start[j + 1]; p < end; p++) sum += value[p] * x[index[p]];
    out[j] += sum;
  }
  return out;
}

/** Both triangles of the symmetric matrix with this upper triangle. */
export function mirrored(upper: SparseColumns): SparseColumns {
  const n = columnCount(upper);
  const entries = new Triplets();
  for (let j = 0; j < n; j++) {
    for (let p = upper.start[j]; p < upper.start[j + 1]; p++) {
      const i = upper.index[p];
      entries.add(i, j, upper.value[p]);
      if (i !== j) entries.add(j, i, upper.value[p]);
    }
  }
  return entries.toColumns(n, n);
}

/** |M|, entry by entry, sharing M's pattern. */
export function absolute({ start, index, value }: SparseColumns): SparseColumns {
  const sizes = new Float64Array(value.length);
  for (let p = 0; p < value.length; p++) sizes[p] = Math.abs(value[p]);
  return { start, index, value: sizes };
}
