import type { ConeSpec } from "@sdproj/model";
import type { Layout } from "../layout.js";
import { triangle } from "../psd/svec.js";

export type HermitianLayout = Layout<ConeSpec & { kind: "hermitian" }>;

/**
 * The map F from the rows of each Hermitian A + iB to svec [A, -B; B, A], which has each of its eigenvalues twice.
 * F'F = 2, so F' / 2 undoes it.
 */
export class Embedding {
  /** The real cones, back to back in vectors of their own. */
  readonly layout: Layout<ConeSpec & { kind: "psd" }>;
  /** Row k of F has one entry: `factors[k]`, in column `sources[k]`. */
  readonly sources: Int32Array;
  readonly factors: Float64Array;

  constructor({ specs, starts }: HermitianLayout) {
    const offsets = new Int32Array(specs.length + 1);
    for (const [k, { order }] of specs.entries()) offsets[k + 1] = offsets[k] + triangle(2 * order);
    const m = offsets[specs.length];
    const real = specs.map(({ order }) => ({ kind: "psd", order: 2 * order }) as const);
    this.layout = { specs: real, starts: offsets.subarray(0, -1), offsets, m };
    this.sources = new Int32Array(m);
    this.factors = new Float64Array(m);
    let at = 0;
    for (const [k, { order: n }] of specs.entries()) {
      for (let column = 0; column < 2 * n; column++) {
        for (let row = 0; row <= column; row++, at++) {
          const i = row % n;
          const j = column % n;
          const isImaginary = row < n && column >= n;
          this.sources[at] =
            starts[k] + Math.max(i, j) ** 2 + 2 * Math.min(i, j) + Number(isImaginary && i !== j);
          this.factors[at] = isImaginary ? Math.sign(i - j) : 1;
        }
      }
    }
  }

  /** out = F v. */
  lift(out: Float64Array, v: Float64Array): Float64Array {
    const { sources, factors } = this;
    for (let k = 0; k < sources.length; k++) out[k] = factors[k] * v[sources[k]];
    return out;
  }

  /** out = F' v / 2, on the cones' rows. */
  lower(out: Float64Array, v: Float64Array): void {
    const { sources, factors } = this;
    for (let k = 0; k < sources.length; k++) out[sources[k]] = 0;
    for (let k = 0; k < sources.length; k++) out[sources[k]] += (factors[k] * v[k]) / 2;
  }
}
