/** Sums, each with the total size of the terms that went into it. */
export interface Sums {
  readonly values: Float64Array;
  readonly terms: Float64Array;
}

/** Sums that have one term each, so far. */
export function sumsOf(values: Float64Array): Sums {
  const terms = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) terms[k] = Math.abs(values[k]);
  return { values: values.slice(), terms };
}

function zeroSums(length: number): Sums {
  return { values: new Float64Array(length), terms: new Float64Array(length) };
}

/** A sparse matrix as a list of its nonzeros, in any order. Repeated ones add up. */
export class Triplets {
  count = 0;

  constructor(
    readonly height: number,
    readonly width: number,
    capacity: number,
    readonly row: Int32Array = new Int32Array(capacity),
    readonly col: Int32Array = new Int32Array(capacity),
    readonly value: Float64Array = new Float64Array(capacity),
  ) {}

  push(row: number, col: number, value: number): void {
    if (value === 0) return;
    this.row[this.count] = row;
    this.col[this.count] = col;
    this.value[this.count++] = value;
  }

  /** Shares this matrix's arrays. */
  transposed(): Triplets {
    const transpose = new Triplets(this.width, this.height, 0, this.col, this.row, this.value);
    transpose.count = this.count;
    return transpose;
  }

  /** Adds factor * M x to `sums`, which start from zero by default. */
  times(x: ArrayLike<number>, factor = 1, sums: Sums = zeroSums(this.height)): Sums {
    const { count, row, col, value } = this;
    const { values, terms } = sums;
    for (let k = 0; k < count; k++) {
      const term = factor * value[k] * x[col[k]];
      values[row[k]] += term;
      terms[row[k]] += Math.abs(term);
    }
    return sums;
  }

  /** The places of row i's nonzeros are place[start[i]] to place[start[i + 1] - 1]. */
  byRow(): { start: Int32Array; place: Int32Array } {
    const { count, row, height } = this;
    const start = new Int32Array(height + 1);
    for (let k = 0; k < count; k++) start[row[k]]++;
    for (let i = 0; i < height; i++) start[i + 1] += start[i];
    const place = new Int32Array(count);
    for (let k = count - 1; k >= 0; k--) place[--start[row[k]]] = k;
    return { start, place };
  }
}
