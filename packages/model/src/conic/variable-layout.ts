import type { FlatProgram } from "../check/flat-program.js";
import { forScalars } from "../program/packed-terms.js";
import type { AffineForm, Program, ProgramPoint } from "../program/program.js";
import { forTriangle, triangleIndex, triangleLength } from "../program/shape.js";

/** A program's variables as one vector: the scalars, then each matrix's triangle, scaled to keep its norm. */
export class VariableLayout {
  readonly length: number;
  /** Where each matrix begins. */
  readonly starts: number[] = [];

  constructor(private readonly program: Program) {
    let length = program.scalars.length;
    for (const { size } of program.matrices) {
      this.starts.push(length);
      length += triangleLength(size);
    }
    this.length = length;
  }

  forTerms(form: AffineForm, visit: (column: number, coefficient: number) => void): void {
    forScalars(form, visit);
    const { matrices } = form;
    if (!matrices) return;
    for (const [variable, i, j, value] of matrices)
      visit(this.starts[variable] + triangleIndex(i, j), svecFactor(i, j) * value);
  }

  /** Missing parts are zero, and so are the entries that follow the program's own. */
  pack({ scalars, matrices }: ProgramPoint, length: number): Float64Array {
    const x = new Float64Array(length);
    if (scalars) x.set(scalars);
    matrices?.forEach((M, k) => {
      const { size } = this.program.matrices[k];
      forTriangle(size, (i, j, index) => {
        x[this.starts[k] + index] = svecFactor(i, j) * M[i * size + j];
      });
    });
    return x;
  }

  /** The columns and values of the program's nonzeros, and its cost, with each matrix entry on its triangle. */
  fold({ A, cost }: FlatProgram): { col: Int32Array; value: Float64Array; cost: Float64Array } {
    if (this.starts.length === 0) return { col: A.col, value: A.value, cost };
    const column = new Int32Array(A.width).map((_, j) => j);
    const factor = new Float64Array(A.width).fill(1);
    this.forEntries((entry, place, isDiagonal) => {
      column[entry] = place;
      if (!isDiagonal) factor[entry] = Math.SQRT1_2;
    });
    const folded = new Float64Array(this.length);
    for (let j = 0; j < A.width; j++) folded[column[j]] += factor[j] * cost[j];
    return {
      col: A.col.map((j) => column[j]),
      value: A.value.map((value, k) => factor[A.col[k]] * value),
      cost: folded,
    };
  }

  /** The program's variables as `flatValues` lays them out. */
  unfold(x: Float64Array): Float64Array {
    const { scalars, matrices } = this.program;
    if (matrices.length === 0) return x.slice(0, scalars.length);
    const values = new Float64Array(matrices.reduce((sum, { size }) => sum + size * size, scalars.length));
    values.set(x.subarray(0, scalars.length));
    this.forEntries((entry, place, isDiagonal) => {
      values[entry] = isDiagonal ? x[place] : x[place] / Math.SQRT2;
    });
    return values;
  }

  /** Repeats each matrix's number over its entries, and puts `rest` after the program's own. Default 1. */
  spread(
    scalars: ArrayLike<number> | undefined,
    matrices: ArrayLike<number> | undefined,
    length: number,
    rest: number,
  ): Float64Array {
    const out = new Float64Array(length).fill(1).fill(rest, this.length);
    if (scalars) out.set(scalars);
    for (let k = 0; matrices && k < matrices.length; k++)
      out.fill(matrices[k], this.starts[k], this.starts[k + 1] ?? this.length);
    return out;
  }

  /** Visits all n x n entries of each matrix, with their index among the flat values and their place here. */
  private forEntries(visit: (entry: number, place: number, isDiagonal: boolean) => void): void {
    let entry = this.program.scalars.length;
    for (const [k, { size }] of this.program.matrices.entries()) {
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) visit(entry++, this.starts[k] + triangleIndex(i, j), i === j);
    }
  }
}

function svecFactor(i: number, j: number): number {
  return i === j ? 1 : Math.SQRT2;
}
