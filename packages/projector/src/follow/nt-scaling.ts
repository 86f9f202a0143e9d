import { nesterovTodd } from "@sdproj/cones";
import { type BlockSpace, symmetrize } from "@sdproj/ipm";
import type { Transpose } from "@sdproj/linalg";

/**
 * The Nesterov-Todd frame G, in which G^-1 X G^-T and G' S G are both the diagonal matrix D. With a pull ex
 * on X it is turned by the orthogonal R that makes G'G = diag(l), so that eliminating dS leaves an
 * entrywise product with `damping` = 1 / (1 + ex l_i l_j). A diagonal block holds G^2 in place of G.
 */
export class NtScaling {
  readonly G: Float64Array;
  readonly damping: Float64Array;
  /** D's diagonal, block after block. */
  readonly d: Float64Array;
  private readonly R: Float64Array;
  private readonly work: Float64Array;
  private readonly l: Float64Array;
  private turned = false;

  constructor(private readonly space: BlockSpace) {
    [this.G, this.damping, this.R, this.work] = Array.from({ length: 4 }, () => space.zeros());
    this.d = space.arena.doubles(space.order);
    this.l = space.arena.doubles(space.order);
  }

  /** Returns false when X or S is not positive definite. */
  update(X: Float64Array, S: Float64Array, ex?: Float64Array): boolean {
    const { space, G, R, work, damping } = this;
    const { backend } = space;
    R.set(X);
    work.set(S);
    this.turned = ex !== undefined;
    let first = 0;
    for (const { kind, size: n, offset, count } of space.runs) {
      const end = first + n * count;
      const [d, l] = [this.d.subarray(first, end), this.l.subarray(first, end)];
      first = end;
      if (kind === "diagonal") {
        for (let i = 0, at = offset; i < d.length; i++, at++) {
          if (!(X[at] > 0 && S[at] > 0)) return false;
          d[i] = Math.sqrt(X[at] * S[at]);
          G[at] = X[at] / d[i];
          damping[at] = ex ? 1 / (1 + ex[at] * G[at] ** 2) : 1;
        }
        continue;
      }
      const [g, r, w, omega] = [G, R, work, damping].map((M) => M.subarray(offset, offset + n * n * count));
      if (!nesterovTodd(backend, { n, count, S: r, Z: w }, d, g)) return false;
      omega.fill(1);
      if (!ex) continue;
      backend.syrk("T", n, n, 1, g, 0, r, count);
      if (!backend.eigen(n, r, l, true, count)) return false;
      w.set(g);
      backend.gemm("N", "N", n, n, n, 1, w, r, 0, g, count);
      for (let j = 0; j < l.length; j++) {
        for (let i = 0, base = j - (j % n); i < n; i++) {
          omega[j * n + i] = 1 / (1 + ex[offset + j * n + i] * Math.abs(l[base + i] * l[j]));
        }
      }
    }
    return true;
  }

  /** out = G' M G, which takes a matrix like S into the frame. `out` may be M, here and below. */
  scaleSlack(out: Float64Array, M: Float64Array): void {
    this.congruence(out, this.G, "T", M);
  }

  /** out = G M G', which takes a matrix like X out of the frame. */
  unscalePrimal(out: Float64Array, M: Float64Array): void {
    this.congruence(out, this.G, "N", M);
  }

  /** out = (W^-1 . W^-1 + ex)^-1 M, for the scaling matrix W = G G'. */
  respond(out: Float64Array, M: Float64Array): void {
    this.scaleSlack(out, M);
    for (let i = 0; i < out.length; i++) out[i] *= this.damping[i];
    this.unscalePrimal(out, out);
  }

  /** Turns M from the basis in which D is diagonal into the frame ("T"), or back ("N"). */
  turn(M: Float64Array, trans: Transpose): void {
    if (this.turned) this.congruence(M, this.R, trans, M, true);
  }

  private congruence(
    out: Float64Array,
    F: Float64Array,
    trans: Transpose,
    M: Float64Array,
    psdOnly = false,
  ): void {
    const { space } = this;
    const back = trans === "T" ? "N" : "T";
    for (const { kind, size: n, offset, count } of space.runs) {
      if (kind === "psd") {
        const [f, w] = [F.subarray(offset), this.work.subarray(offset)];
        space.backend.gemm(trans, "N", n, n, n, 1, f, M.subarray(offset), 0, w, count);
        space.backend.gemm("N", back, n, n, n, 1, w, f, 0, out.subarray(offset), count);
      } else if (!psdOnly) for (let at = offset; at < offset + n * count; at++) out[at] = F[at] * M[at];
    }
    symmetrize(space, out);
  }
}
