import type { Arena, Backend } from "@sdproj/linalg";

/** A chunk of this many numbers amortizes the factorization and stays small beside the problem. */
const CHUNK = 2 ** 21;
/** Relative to each row's norm. Keeps dependent rows from dividing by zero, and is of rounding's size. */
const RIDGE = 1e-15;

/**
 * The triangular L with L L' = B B' + diag(d), from B's columns a few at a time. Orthogonal reduction
 * works with B's condition number, where forming B B' would square it.
 */
export class TriangularRoot {
  /** L in the first `rows` columns, then the columns that wait to be absorbed. */
  private readonly store: Float64Array;
  /** The most columns that one call of `reserve` may ask for. */
  readonly capacity: number;
  private used = 0;

  constructor(
    private readonly backend: Backend,
    arena: Arena,
    private readonly rows: number,
    columns: number,
    leastCapacity: number,
  ) {
    const wanted = Math.max(2 * rows, Math.ceil(CHUNK / Math.max(rows, 1)), leastCapacity);
    this.capacity = Math.min(columns, wanted);
    this.store = arena.doubles(rows * (rows + this.capacity));
  }

  begin(d?: Float64Array): void {
    const { rows, store } = this;
    store.fill(0, 0, rows * rows);
    if (d) for (let i = 0; i < rows; i++) store[i * (rows + 1)] = Math.sqrt(d[i]);
    this.used = 0;
  }

  /** Room for the next columns of B, which the caller fills. */
  reserve(columns: number): Float64Array {
    if (this.used + columns > this.capacity) this.absorb();
    const start = this.rows * (this.rows + this.used);
    this.used += columns;
    return this.store.subarray(start, start + this.rows * columns);
  }

  finish(): void {
    const { rows, store } = this;
    this.absorb();
    const squares = new Float64Array(rows);
    for (let j = 0; j < rows; j++) {
      for (let i = j; i < rows; i++) squares[i] += store[i + j * rows] ** 2;
      const floor = RIDGE * Math.sqrt(squares[j]) || 1;
      if (Math.abs(store[j * (rows + 1)]) < floor) store[j * (rows + 1)] = floor;
    }
  }

  /** v = L^-1 v, or L'^-1 v when transposed. */
  solve(v: Float64Array, transposed: boolean): void {
    this.backend.trsm("left", transposed ? "T" : "N", this.rows, 1, this.store, v);
  }

  private absorb(): void {
    if (this.used > 0) this.backend.lq(this.rows, this.rows + this.used, this.store);
    this.used = 0;
  }
}
