import { forScalars } from "../program/packed-terms.js";
import type { AffineForm, Program, ProgramPoint, ProgramValues } from "../program/program.js";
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

  unpack(x: Float64Array): ProgramValues {
    const matrices = this.program.matrices.map(({ size }, k) => {
      const M = new Float64Array(size * size);
      forTriangle(size, (i, j, index) => {
        M[i * size + j] = M[j * size + i] = x[this.starts[k] + index] / svecFactor(i, j);
      });
      return M;
    });
    return { scalars: x.slice(0, this.program.scalars.length), matrices };
  }

  /** One number for each variable, repeated over a matrix's entries, and `rest` after the program's own. */
  spread(
    numberAt: (kind: "scalars" | "matrices", index: number) => number,
    length: number,
    rest: number,
  ): Float64Array {
    const out = new Float64Array(length).fill(rest, this.length);
    for (let k = 0; k < this.program.scalars.length; k++) out[k] = numberAt("scalars", k);
    for (const [k, start] of this.starts.entries())
      out.fill(numberAt("matrices", k), start, this.starts[k + 1] ?? this.length);
    return out;
  }
}

export function svecFactor(i: number, j: number): number {
  return i === j ? 1 : Math.SQRT2;
}
