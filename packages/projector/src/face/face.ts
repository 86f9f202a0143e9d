import { BlockSpace, symmetrize } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Block } from "@sdproj/model";

/** The part of a face that lies in one block of the whole cone. */
export interface FacePart {
  readonly block: number;
  readonly rank: number;
  /** For a psd block: orthonormal columns V. Missing when the part is the whole block. */
  readonly basis?: Float64Array;
  /** For a diagonal block: the entries that may be nonzero. Missing when the part is the whole block. */
  readonly entries?: Int32Array;
}

/** The face {V Z V' : Z psd} of a cone. Z lives in `inner`, which has one block for each part. */
export class Face {
  readonly inner: BlockSpace;
  /** The dimension of the space of all Z. */
  readonly dimension: number;
  private readonly work: Float64Array;

  constructor(
    readonly outer: BlockSpace,
    readonly parts: readonly FacePart[],
    arena: Arena,
  ) {
    const blocks: Block[] = parts.map(({ block, rank }) => ({ kind: outer.blocks[block].kind, size: rank }));
    this.inner = new BlockSpace(blocks, outer.backend, arena);
    this.dimension = blocks.reduce(
      (sum, { kind, size }) => sum + (kind === "psd" ? (size * (size + 1)) / 2 : size),
      0,
    );
    this.work = arena.doubles(parts.reduce((most, part) => Math.max(most, part.basis?.length ?? 0), 0));
  }

  static whole(space: BlockSpace, arena: Arena): Face {
    const parts = space.blocks.map(({ size }, block) => ({ block, rank: size }));
    return new Face(space, parts, arena);
  }

  /** The same face, whose new matrices go to another arena. */
  within(arena: Arena): Face {
    return new Face(this.outer, this.parts, arena);
  }

  /** Z = V' X V, which is returned. */
  restrict(Z: Float64Array, X: Float64Array): Float64Array {
    const { outer, inner, work } = this;
    this.parts.forEach(({ block, rank, basis, entries }, index) => {
      const [z, x, n] = [inner.block(Z, index), outer.block(X, block), outer.blocks[block].size];
      if (basis) {
        outer.backend.gemm("N", "N", n, rank, n, 1, x, basis, 0, work);
        outer.backend.gemm("T", "N", rank, rank, n, 1, basis, work, 0, z);
      } else if (entries) for (let i = 0; i < rank; i++) z[i] = x[entries[i]];
      else z.set(x);
    });
    symmetrize(inner, Z);
    return Z;
  }

  /** X = V Z V', symmetric to rounding when Z is. */
  embed(X: Float64Array, Z: Float64Array): void {
    const { outer, inner, work } = this;
    X.fill(0);
    this.parts.forEach(({ block, rank, basis, entries }, index) => {
      const [z, x, n] = [inner.block(Z, index), outer.block(X, block), outer.blocks[block].size];
      if (basis) {
        outer.backend.gemm("N", "N", n, rank, rank, 1, basis, z, 0, work);
        outer.backend.gemm("N", "T", n, n, rank, 1, work, basis, 0, x);
      } else if (entries) for (let i = 0; i < rank; i++) x[entries[i]] = z[i];
      else x.set(z);
    });
  }

  /** V Z V', exactly symmetric, in ordinary memory. */
  embedded(Z: Float64Array): Float64Array {
    const X = new Float64Array(this.outer.length);
    this.embed(X, Z);
    symmetrize(this.outer, X);
    return X;
  }

  /** V V', in the face's arena. */
  projector(): Float64Array {
    const { outer } = this;
    const P = this.inner.arena.doubles(outer.length);
    for (const { block, rank, basis, entries } of this.parts) {
      const [p, { kind, size: n }] = [outer.block(P, block), outer.blocks[block]];
      if (basis) outerSquare(outer.backend, n, basis, p);
      else for (let i = 0; i < rank; i++) p[entries?.[i] ?? i * (kind === "psd" ? n + 1 : 1)] = 1;
    }
    return P;
  }

  /** The inner space's share of weights that are constant over each psd block. */
  restrictWeights(weights: Float64Array): Float64Array {
    const out = this.inner.zeros();
    this.parts.forEach(({ block, entries }, index) => {
      const [z, w] = [this.inner.block(out, index), this.outer.block(weights, block)];
      for (let i = 0; i < z.length; i++) z[i] = w[entries ? entries[i] : i];
    });
    return out;
  }
}

/** V V' for a V of n rows, in the first n x n entries of `out`, which are returned. */
export function outerSquare(backend: Backend, n: number, V: Float64Array, out: Float64Array): Float64Array {
  // Twice the lower triangle, with its diagonal halved, symmetrizes to the whole.
  const P = out.subarray(0, n * n).fill(0);
  backend.syrk("N", n, V.length / n, 2, V, 0, P);
  for (let i = 0; i < n; i++) P[i * (n + 1)] /= 2;
  backend.symmetrize(n, P);
  return P;
}
