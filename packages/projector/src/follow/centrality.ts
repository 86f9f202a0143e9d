import { type BlockSpace, choleskyBlocks, dot, type Iterate, setScaled } from "@sdproj/ipm";

/** Measures how near X and S are to XS = mu I, by Cholesky factorizations alone. */
export class Centrality {
  private readonly factor: Float64Array;
  private readonly product: Float64Array;

  constructor(private readonly space: BlockSpace) {
    this.factor = space.zeros();
    this.product = space.zeros();
  }

  /** Whether every eigenvalue of XS lies within a factor 1 + width of mu. */
  within({ X, S }: Iterate, mu: number, width: number): boolean {
    const { space, factor, product } = this;
    if (!choleskyBlocks(space, factor, X)) return false;
    product.set(S);
    for (const { kind, size, offset, count } of space.runs) {
      if (kind === "diagonal") {
        for (let i = offset; i < offset + size * count; i++) product[i] *= X[i];
        continue;
      }
      const [L, P] = [factor.subarray(offset), product.subarray(offset)];
      space.backend.trmm("right", "N", size, size, L, P, count);
      space.backend.trmm("left", "T", size, size, L, P, count);
    }
    space.addIdentity(product, -mu / (1 + width));
    if (!choleskyBlocks(space, factor, product)) return false;
    setScaled(product, -1, product);
    space.addIdentity(product, mu * (1 + width) - mu / (1 + width));
    return choleskyBlocks(space, factor, product);
  }

  /** <X,S>/mu - log det(XS), which is least where XS = mu I, and infinite outside the cone. */
  barrier({ X, S }: Iterate, mu: number): number {
    const logDets = this.logDet(X) + this.logDet(S);
    return dot(X, S) / mu - logDets;
  }

  private logDet(M: Float64Array): number {
    const { space, factor } = this;
    if (!choleskyBlocks(space, factor, M)) return Number.NEGATIVE_INFINITY;
    let sum = 0;
    space.blocks.forEach(({ kind, size }, index) => {
      const at = space.offsets[index];
      for (let i = 0; i < size; i++) {
        sum += kind === "psd" ? 2 * Math.log(factor[at + i * (size + 1)]) : Math.log(M[at + i]);
      }
    });
    return sum;
  }
}
