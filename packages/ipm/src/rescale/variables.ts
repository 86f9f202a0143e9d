import { type BlockMatrix, blockLength, type Problem, type SparseEntries } from "@sdproj/model";
import { maxAbs } from "../vector.js";

/** The largest coefficient of one variable in one row. */
export interface Coefficient {
  readonly row: number;
  readonly variable: number;
  size: number;
}

/** A problem's variables, each of which has one unit: a whole psd block, or one entry of a diagonal block. */
export class Variables {
  readonly count: number;
  readonly coefficients: Coefficient[] = [];
  /** Each variable's largest cost. */
  readonly costs: Float64Array;
  private readonly first: number[] = [];

  constructor(readonly problem: Problem) {
    const { blocks, A, C, b } = problem;
    this.count = blocks.reduce((count, { kind, size }) => {
      this.first.push(count);
      return count + (kind === "psd" ? 1 : size);
    }, 0);
    const latest = new Array<Coefficient | undefined>(b.length);
    const known = new Map<number, Coefficient>();
    for (let e = 0; e < A.value.length; e++) {
      const row = A.constraint[e];
      const variable = this.of(A, e);
      const size = Math.abs(A.value[e]);
      if (size === 0) continue;
      const key = variable * b.length + row;
      let coefficient = latest[row]?.variable === variable ? latest[row] : known.get(key);
      if (!coefficient) {
        coefficient = { row, variable, size };
        this.coefficients.push(coefficient);
        if (blocks[A.block[e]].kind === "psd") known.set(key, coefficient);
      }
      coefficient.size = Math.max(coefficient.size, size);
      latest[row] = coefficient;
    }
    this.costs = new Float64Array(this.count);
    for (let e = 0; e < C.value.length; e++)
      this.costs[this.of(C, e)] = Math.max(this.costs[this.of(C, e)], Math.abs(C.value[e]));
  }

  /** The variable that entry e multiplies. */
  of({ block, row }: SparseEntries, e: number): number {
    return this.first[block[e]] + (this.problem.blocks[block[e]].kind === "psd" ? 0 : row[e]);
  }

  /** Each variable's largest entry in M. */
  sizes(M: BlockMatrix): Float64Array {
    const sizes = new Float64Array(this.count);
    this.problem.blocks.forEach(({ kind }, j) => {
      sizes.set(kind === "psd" ? [maxAbs(M[j])] : M[j].map(Math.abs), this.first[j]);
    });
    return sizes;
  }

  /** M with each variable multiplied by its factor. */
  times(M: BlockMatrix, factors: Float64Array): BlockMatrix {
    return this.problem.blocks.map(({ kind }, j) =>
      M[j].map((value, at) => value * factors[this.first[j] + (kind === "psd" ? 0 : at)]),
    );
  }

  /** A flat matrix whose every entry holds its variable's value. */
  spread(values: Float64Array): Float64Array {
    const { blocks } = this.problem;
    const out = new Float64Array(blocks.reduce((sum, block) => sum + blockLength(block), 0));
    let at = 0;
    blocks.forEach((block, j) => {
      const [first, end] = [this.first[j], at + blockLength(block)];
      if (block.kind === "psd") out.fill(values[first], at, end);
      else out.set(values.subarray(first, first + block.size), at);
      at = end;
    });
    return out;
  }
}
