import { InputError } from "../../input-error.js";
import { asRows, describeShape, entryCount, type Shape } from "./shape.js";
import { type Sign, signOf } from "./sign.js";

/** Line k has the entries start[k] to start[k + 1] - 1. */
export interface SparseLines {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** One dense array of this many numbers takes 800 MB. */
const MOST_ENTRIES = 1e8;

export function requireRoom(shape: Shape): void {
  if (entryCount(shape) <= MOST_ENTRIES) return;
  throw new InputError(
    `${describeShape(shape)} has too many entries to write out: the limit is ${MOST_ENTRIES}`,
  );
}

/** Numbers that never change, dense or sparse. The other layouts are made when they are first asked for. */
export class Table {
  private dense: Float64Array | undefined;
  private byRow: SparseLines | undefined;
  private byColumn: SparseLines | undefined;
  private knownSign: Sign | undefined;

  constructor(
    readonly shape: Shape,
    data: Float64Array | SparseLines,
  ) {
    if (data instanceof Float64Array) this.dense = data;
    else this.byRow = data;
  }

  get sign(): Sign {
    this.knownSign ??= signOf(this.dense ?? this.rows.value);
    return this.knownSign;
  }

  /** Whether the entries are held only as a dense array. */
  get isDense(): boolean {
    return this.byRow === undefined;
  }

  get values(): Float64Array {
    if (this.dense) return this.dense;
    requireRoom(this.shape);
    const dense = new Float64Array(entryCount(this.shape));
    const [, cols] = asRows(this.shape);
    this.forNonzeros((i, j, value) => {
      dense[i * cols + j] = value;
    });
    this.dense = dense;
    return dense;
  }

  /** A vector is one row. */
  get rows(): SparseLines {
    this.byRow ??= compress(asRows(this.shape)[0], (put) => this.forNonzeros(put));
    return this.byRow;
  }

  get columns(): SparseLines {
    this.byColumn ??= compress(asRows(this.shape)[1], (put) => this.forNonzeros((i, j, v) => put(j, i, v)));
    return this.byColumn;
  }

  /** Visits the nonzero entries. */
  forNonzeros(visit: Put): void {
    const { dense } = this;
    if (dense && !this.byRow) {
      const [rows, cols] = asRows(this.shape);
      for (let i = 0, at = 0; i < rows; i++)
        for (let j = 0; j < cols; j++, at++) if (dense[at] !== 0) visit(i, j, dense[at]);
      return;
    }
    const { start, index, value } = this.rows;
    for (let i = 0; i + 1 < start.length; i++) {
      for (let p = start[i]; p < start[i + 1]; p++) visit(i, index[p], value[p]);
    }
  }
}

export type Put = (line: number, index: number, value: number) => void;

/** Gathers the nonzero entries that `list` gives. It is called twice: to count them, and to store them. */
export function compress(lines: number, list: (put: Put) => void): SparseLines {
  const start = new Int32Array(lines + 1);
  list((line, _, entry) => {
    if (entry !== 0) start[line + 1]++;
  });
  for (let k = 0; k < lines; k++) start[k + 1] += start[k];
  const [index, value, next] = [new Int32Array(start[lines]), new Float64Array(start[lines]), start.slice()];
  list((line, at, entry) => {
    if (entry === 0) return;
    index[next[line]] = at;
    value[next[line]++] = entry;
  });
  return { start, index, value };
}

export function sparseTable(rows: number, cols: number, list: (put: Put) => void): Table {
  return new Table([rows, cols], compress(rows, list));
}
