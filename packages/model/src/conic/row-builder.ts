import type { Flattened } from "../check/flatten.js";
import type { ConeSpec, SparseColumns } from "./conic.js";
import { boundSlacks, countSlacks, scatterSlacks } from "./lowering-loops.js";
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

  /**
   * Starts with the slacks of the linear rows and the bounds.
   * @param columns Grows with the variables that the program does not have.
   */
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
    const { rows, variables, constants } = flat;
    const ends = new Int32Array(2);
    // biome-ignore format: as the loop groups its operands
    boundSlacks(constants.length, rows.lower, rows.upper, constants,
      variables.lower.length, variables.lower, variables.upper,
      this.b, this.variable, this.start, this.source, this.factor, ends,
    );
    this.length = ends[1];
    if (ends[0] > 0) this.cones.push({ kind: "zero", size: ends[0] });
    if (ends[1] > ends[0]) this.cones.push({ kind: "nonnegative", size: ends[1] - ends[0] });
  }

  /** Adds a slack that is a variable. */
  addVariable(column: number): void {
    const row = this.length++;
    this.variable[row] = column + 1;
    this.start[row + 1] = this.start[row];
  }

  /** Adds a slack that is `factor` times the program's row at this place. */
  addRow(place: number, factor = 1): void {
    const row = this.length++;
    const p = this.start[row];
    this.source[p] = place;
    this.factor[p] = factor;
    this.b[row] = factor * this.flat.constants[place];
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
    const { length, columns } = this;
    const { rowStart } = this.flat;
    const variable = this.variable.subarray(0, length);
    const start = this.start.slice(0, length + 1);
    const source = this.source.slice(0, start[length]);
    const factor = this.factor.slice(0, start[length]);
    const next = new Int32Array(columns + 2);
    const room = new Int32Array(columns);
    const hasRepeats = countSlacks(length, variable, start, source, rowStart, col, columns, room, next);
    const entries = next[columns + 1];
    const A = {
      start: next.subarray(0, -1),
      index: new Int32Array(entries),
      value: new Float64Array(entries),
    };
    // biome-ignore format: as the loop groups its operands
    scatterSlacks(length, variable, start, source, factor, rowStart, col, value, A.start, A.index, A.value,
    );
    return {
      A: hasRepeats ? sumRepeats(A) : A,
      b: this.b.slice(0, length),
      dualMap: { start, index: source, value: factor },
    };
  }
}
