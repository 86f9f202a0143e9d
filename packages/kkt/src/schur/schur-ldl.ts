import {
  type Arena,
  type Backend,
  createSparseLdl,
  type SparseLdl,
  type SymmetricPattern,
} from "@sdproj/linalg";
import { maxNorm } from "../vector.js";
import { EliminatedBlock } from "./eliminated-block.js";
import type { Elimination } from "./plan.js";
import { type ReducedPattern, reducePattern } from "./reduced-pattern.js";

/**
 * The factorization of a Newton system whose pattern lacks H on some semidefinite cones. Those are eliminated by
 * dense Schur complements, and the rest goes to the sparse LDL'. The eliminated equations are definite, so they take
 * no shift, and they hold by substitution, so they have no residual: H z would only measure its own rounding.
 */
export class SchurLdl implements SparseLdl {
  readonly values: Float64Array;
  readonly nonzeros: number;
  readonly flops: number;
  private readonly arena: Arena;
  private readonly ldl: SparseLdl;
  private readonly blocks: readonly EliminatedBlock[];
  private readonly reduced: Omit<ReducedPattern, "pattern">;
  private readonly M: Float64Array;
  private readonly short: Float64Array;

  /** The first `columnCount` unknowns are x. */
  constructor(
    backend: Backend,
    private readonly pattern: SymmetricPattern,
    signs: Int8Array,
    columnCount: number,
    eliminations: readonly Elimination[],
  ) {
    this.arena = backend.arena();
    try {
      this.blocks = eliminations.map((one) => new EliminatedBlock(one, columnCount, backend, this.arena));
      const isEliminated = new Uint8Array(pattern.order);
      for (const { unknowns } of this.blocks) for (const index of unknowns) isEliminated[index] = 1;
      const cliques = this.blocks.map(({ elimination, complement }) =>
        Int32Array.from(complement.terms, ({ index }) => elimination.neighbours[index]),
      );
      this.M = this.arena.doubles(cliques.reduce((most, { length }) => Math.max(most, length), 0) ** 2);
      const { pattern: rest, ...reduced } = reducePattern(pattern, isEliminated, cliques);
      this.reduced = reduced;
      this.short = this.arena.doubles(rest.order);
      this.ldl = createSparseLdl(
        backend,
        rest,
        Int8Array.from(reduced.kept, (index) => signs[index]),
      );
    } catch (error) {
      this.arena.release();
      throw error;
    }
    this.values = new Float64Array(pattern.index.length);
    // A solve takes eight products of matrices for each block, and scaling it afresh about as many.
    const work = eliminations.reduce((sum, { block }) => sum + 16 * block.order ** 3, 0);
    this.nonzeros = this.ldl.nonzeros + work / 4;
    this.flops = this.ldl.flops + work;
  }

  factor(shift: Float64Array, epsilon: number, delta: number): number {
    const { M, values } = this;
    const { entrySlots, cliqueSlots } = this.reduced;
    const target = this.ldl.values.fill(0);
    for (let p = 0; p < values.length; p++) if (entrySlots[p] >= 0) target[entrySlots[p]] = values[p];
    this.blocks.forEach(({ operator, complement, sign }, b) => {
      operator.update();
      complement.form(M);
      addTriangle(target, cliqueSlots[b], sign, complement.terms.length, M);
    });
    return this.ldl.factor(this.shorten(shift), epsilon, delta);
  }

  solve(x: Float64Array, b: Float64Array): void {
    const { kept } = this.reduced;
    x.set(b);
    for (const block of this.blocks) block.reduce(x);
    const short = this.shorten(x);
    this.ldl.solve(short, short);
    for (let k = 0; k < kept.length; k++) x[kept[k]] = short[k];
    for (const block of this.blocks) block.expand(x);
  }

  residual(out: Float64Array, b: Float64Array, x: Float64Array): number {
    const { order, start, index } = this.pattern;
    const { values } = this;
    out.set(b);
    for (let j = 0; j < order; j++) {
      let sum = 0;
      for (let p = start[j]; p < start[j + 1]; p++) {
        sum += values[p] * x[index[p]];
        if (index[p] !== j) out[index[p]] -= values[p] * x[j];
      }
      out[j] -= sum;
    }
    for (const { unknowns } of this.blocks) for (let e = 0; e < unknowns.length; e++) out[unknowns[e]] = 0;
    return maxNorm(out);
  }

  logDeterminant(): number {
    return this.blocks.reduce(
      (sum, { operator }) => sum + operator.logDeterminant(),
      this.ldl.logDeterminant(),
    );
  }

  release(): void {
    this.ldl.release();
    this.arena.release();
  }

  private shorten(v: Float64Array): Float64Array {
    const { kept } = this.reduced;
    for (let k = 0; k < kept.length; k++) this.short[k] = v[kept[k]];
    return this.short;
  }
}

function addTriangle(
  target: Float64Array,
  slots: Int32Array,
  sign: number,
  order: number,
  M: Float64Array,
): void {
  for (let l = 0, next = 0; l < order; l++) {
    for (let at = l * order + l; at < (l + 1) * order; at++) target[slots[next++]] += sign * M[at];
  }
}
