import type { BlockSpace, Iterate } from "@sdproj/ipm";

/** The smaller half of a pair may be this many times the free variable, or the data's unit size. */
const ROOM = 10;
/** Rounds away a number's last 12 bits, which depend on the order in which a backend summed it. */
const SHORTEN = 2 ** 12 + 1;

/**
 * Free variables, which the standard form splits as u - v. Their two slacks are opposite, so both fall to zero
 * and u and v drift up together, until their huge share of the Schur matrix drowns the rest.
 */
export class FreePairs {
  private readonly pairs: [number, number][] = [];

  /** `mixture` is a combination of C and the constraints with no pattern, so only opposite columns cancel in it. */
  constructor(space: BlockSpace, mixture: Float64Array) {
    const unpaired = new Map<number, number>();
    for (const { kind, offset, size, count } of space.runs) {
      if (kind !== "diagonal") continue;
      for (let i = offset; i < offset + size * count; i++) {
        const key = SHORTEN * mixture[i] - (SHORTEN * mixture[i] - mixture[i]);
        const partner = unpaired.get(-key);
        if (partner === undefined) unpaired.set(key, i);
        else if (key !== 0) {
          this.pairs.push([partner, i]);
          unpaired.delete(-key);
        }
      }
    }
  }

  /**
   * Lowers both halves alike, and raises their slacks to keep XS, at the price of a dual residual of order mu.
   * `rootX` and `rootS`, the square roots of the entries, are kept up to date.
   */
  pullDown({ X, S }: Iterate, mu: number, rootX: Float64Array, rootS: Float64Array): void {
    for (const pair of this.pairs) {
      const [u, v] = [X[pair[0]], X[pair[1]]];
      const low = ROOM * Math.max(Math.abs(u - v), 1, Math.sqrt(mu));
      if (Math.min(u, v) <= low) continue;
      for (const i of pair) {
        const lowered = X[i] - Math.min(u, v) + low;
        S[i] *= X[i] / lowered;
        X[i] = lowered;
        rootX[i] = Math.sqrt(X[i]);
        rootS[i] = Math.sqrt(S[i]);
      }
    }
  }
}
