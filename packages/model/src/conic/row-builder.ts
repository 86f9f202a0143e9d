import type { Flattened } from "../check/flatten.js";
import type { ConeSpec, SparseColumns } from "./conic.js";
import { sumRepeats } from "./sparse.js";

/**
 * Builds the slacks s = b - Ax in order. Each is a variable, or a combination of at most two of the program's rows.
 * Those combinations are also the map that takes the slacks' multipliers to the program's duals.
 */
export class RowBuilder {
  readonly cones: ConeSpec[] = [];
  length = 0;
  private readonly b: Float64Array;
  /** For a slack that is plus or minus a variable, plus or minus one more than its column. */
  private readonly variable: Int32Array;
  private readonly start: Int32Array;
  private readonly source: Int32Array;
  private readonly factor: Float64Array;

  /** @param columns Grows with the variables that the program does not have. */
  constructor(
    private readonly flat: Flattened,
    public columns: number,
  ) {
    // A bounded entry takes up to two slacks, and a form of a power cone up to three.
    const sources = (flat.rows.cones.length > 0 ? 3 : 2) * flat.A.height;
    const room = sources + 2 * columns;
    this.b = new Float64Array(room);
    this.variable = new Int32Array(room);
    this.start = new Int32Array(room + 1);
    this.source = new Int32Array(sources);
    this.factor = new Float64Array(sources);
  }

  /** Adds the slack `sign * (variable - bound)`. */
  addVariable(column: number, sign = 1, bound = 0): void {
    const row = this.length++;
    this.variable[row] = sign * (column + 1);
    if (bound !== 0) this.b[row] = -sign * bound;
    this.start[row + 1] = this.start[row];
  }

  /** Adds the slack `factor * (row - bound)`, for the program's row at this place. */
  addRow(place: number, factor = 1, bound = 0): void {
    const row = this.length++;
    const p = this.start[row];
    this.source[p] = place;
    this.factor[p] = factor;
    this.b[row] = factor * (this.flat.constants[place] - bound);
    this.start[row + 1] = p + 1;
  }

  /** Adds `factor` times a later row of the program to the last slack. */
  plus(place: number, factor: number): void {
    const p = this.start[this.length]++;
    this.source[p] = place;
    this.factor[p] = factor;
    this.b[this.length - 1] += factor * this.flat.constants[place];
  }

  /** The program's nonzeros have these columns and values. */
  finish(
    col: Int32Array,
    value: Float64Array,
  ): { A: SparseColumns; b: Float64Array; dualMap: SparseColumns } {
    const { length } = this;
    const start = new Int32Array(this.columns + 2);
    const hasRepeats = this.count(start, col);
    for (let j = 2; j < start.length; j++) start[j] += start[j - 1];
    const entries = start[start.length - 1];
    const A = { start, index: new Int32Array(entries), value: new Float64Array(entries) };
    this.scatter(A, col, value);
    A.start = start.subarray(0, -1);
    const links = this.start[length];
    return {
      A: hasRepeats ? sumRepeats(A) : A,
      b: this.b.slice(0, length),
      dualMap: {
        start: this.start.slice(0, length + 1),
        index: this.source.slice(0, links),
        value: this.factor.slice(0, links),
      },
    };
  }

  /** Counts column j's entries in counts[j + 2], and tells whether any two share their position. */
  private count(counts: Int32Array, col: Int32Array): boolean {
    const { length, start, source, variable } = this;
    const { rowStart } = this.flat;
    const seenIn = new Int32Array(this.columns).fill(-1);
    let hasRepeats = false;
    for (let row = 0, p = 0; row < length; row++) {
      const own = variable[row];
      if (own !== 0) counts[(own < 0 ? -own : own) + 1]++;
      for (const last = start[row + 1]; p < last; p++) {
        for (let k = rowStart[source[p]], end = rowStart[source[p] + 1]; k < end; k++) {
          const j = col[k];
          if (seenIn[j] === row) hasRepeats = true;
          seenIn[j] = row;
          counts[j + 2]++;
        }
      }
    }
    return hasRepeats;
  }

  /** next[j + 1] moves from the start of column j to its end. */
  private scatter(
    { start: next, index, value: out }: SparseColumns,
    col: Int32Array,
    value: Float64Array,
  ): void {
    const { length, start, source, factor, variable } = this;
    const { rowStart } = this.flat;
    for (let row = 0, p = 0; row < length; row++) {
      const own = variable[row];
      if (own !== 0) {
        const at = next[own < 0 ? -own : own]++;
        index[at] = row;
        out[at] = own < 0 ? 1 : -1;
      }
      for (const last = start[row + 1]; p < last; p++) {
        const times = -factor[p];
        for (let k = rowStart[source[p]], end = rowStart[source[p] + 1]; k < end; k++) {
          const at = next[col[k] + 1]++;
          index[at] = row;
          out[at] = times * value[k];
        }
      }
    }
  }
}
