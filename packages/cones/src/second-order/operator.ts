import type { HessianPattern } from "../cone.js";
import { emptyPattern, type Layout, listTriangle } from "../layout.js";

/** Up to this size a dense block has fewer entries than a diagonal and two extra rows. */
const DENSE_SIZE = 4;

/**
 * For each second-order cone, a matrix with the eigenvalue `high` on (1, u), `low` on (1, -u) and `middle` on the
 * rest, where u is a unit vector and low <= middle <= high. The Nesterov-Todd scaling and the Jacobian of the
 * projection both have this form. Where the three are equal, u may be zero.
 */
export class SecondOrderOperator {
  readonly pattern: HessianPattern;
  readonly high: Float64Array;
  readonly middle: Float64Array;
  readonly low: Float64Array;
  /** Each cone's u, after one unused entry. */
  readonly axis: Float64Array;

  constructor(private readonly layout: Layout) {
    const count = layout.starts.length;
    this.high = new Float64Array(count);
    this.middle = new Float64Array(count);
    this.low = new Float64Array(count);
    this.axis = new Float64Array(layout.offsets[count]);
    this.pattern = patternOf(layout);
  }

  /** Cone k's part of out, from `to`, is the matrix with these eigenvalues times that of v, from `from`. */
  apply(
    k: number,
    high: number,
    middle: number,
    low: number,
    out: Float64Array,
    to: number,
    v: Float64Array,
    from: number,
  ): void {
    const { axis } = this;
    const at = this.layout.offsets[k];
    const size = this.layout.offsets[k + 1] - at;
    let along = 0;
    for (let i = 1; i < size; i++) along += axis[at + i] * v[from + i];
    const up = 0.5 * high * (v[from] + along);
    const down = 0.5 * low * (v[from] - along);
    out[to] = up + down;
    for (let i = 1; i < size; i++) {
      out[to + i] = middle * (v[from + i] - along * axis[at + i]) + (up - down) * axis[at + i];
    }
  }

  multiply(out: Float64Array, v: Float64Array): void {
    const { starts } = this.layout;
    for (let k = 0; k < starts.length; k++) {
      this.apply(k, this.high[k], this.middle[k], this.low[k], out, starts[k], v, starts[k]);
    }
  }

  /** The entries of the negated matrix, in the order of `pattern`. */
  negated(values: Float64Array): void {
    const { offsets } = this.layout;
    let next = 0;
    for (let k = 0; k < this.high.length; k++) {
      const size = offsets[k + 1] - offsets[k];
      next = size <= DENSE_SIZE ? this.dense(values, next, k, size) : this.expanded(values, next, k, size);
    }
  }

  private dense(values: Float64Array, next: number, k: number, size: number): number {
    const { axis } = this;
    const at = this.layout.offsets[k];
    const mean = 0.5 * (this.high[k] + this.low[k]);
    const spread = 0.5 * (this.high[k] - this.low[k]);
    const middle = this.middle[k];
    values[next++] = -mean;
    for (let j = 1; j < size; j++) {
      const u = axis[at + j];
      values[next++] = -spread * u;
      for (let i = 1; i < j; i++) values[next++] = (middle - mean) * axis[at + i] * u;
      values[next++] = middle * (u * u - 1) - mean * u * u;
    }
    return next;
  }

  /**
   * The matrix is middle I - a a' + b b', with a along (1, -u) and b along (1, u). As |a|^2 = middle - low,
   * [-middle I, a; a', -1] is negative definite, and b's row takes the pivot +1.
   */
  private expanded(values: Float64Array, next: number, k: number, size: number): number {
    const { axis } = this;
    const at = this.layout.offsets[k];
    const middle = this.middle[k];
    const a = Math.sqrt(0.5 * Math.max(middle - this.low[k], 0));
    const b = Math.sqrt(0.5 * Math.max(this.high[k] - middle, 0));
    for (let i = 0; i < size; i++) {
      values[next++] = -middle;
      values[next++] = i === 0 ? a : -a * axis[at + i];
      values[next++] = i === 0 ? b : b * axis[at + i];
    }
    values[next++] = -1;
    values[next++] = 1;
    return next;
  }
}

function patternOf({ starts, offsets, m }: Layout): HessianPattern {
  let entries = 0;
  let extras = 0;
  for (let k = 0; k < starts.length; k++) {
    const size = offsets[k + 1] - offsets[k];
    entries += size <= DENSE_SIZE ? (size * (size + 1)) / 2 : 3 * size + 2;
    if (size > DENSE_SIZE) extras += 2;
  }
  const pattern = emptyPattern(
    entries,
    Int8Array.from({ length: extras }, (_, i) => (i % 2 === 0 ? -1 : 1)),
  );
  let next = 0;
  let extra = m;
  const list = (row: number, column: number): void => {
    pattern.rows[next] = row;
    pattern.columns[next++] = column;
  };
  for (let k = 0; k < starts.length; k++) {
    const size = offsets[k + 1] - offsets[k];
    if (size <= DENSE_SIZE) {
      next = listTriangle(pattern, next, starts[k], size);
      continue;
    }
    for (let row = starts[k]; row < starts[k] + size; row++) {
      list(row, row);
      list(row, extra);
      list(row, extra + 1);
    }
    list(extra, extra);
    list(extra + 1, extra + 1);
    extra += 2;
  }
  return pattern;
}
