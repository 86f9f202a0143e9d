import type { BlockSpace, ConstraintMap } from "@sdproj/ipm";
import type { Face } from "./face.js";
import type { Rows } from "./rows.js";

/** Combinations of a problem's m rows, as the columns of an m x count matrix. */
export interface Mixing {
  readonly count: number;
  readonly columns: Float64Array;
  /** Present when each column takes one row alone: those rows, ascending. */
  readonly picks?: number[];
}

/** Z -> T' A(V Z V'): a problem's rows, combined by T, on a face. The rows stay sparse; only V and T are dense. */
export class FaceMap implements ConstraintMap {
  readonly space: BlockSpace;
  readonly rows: number;
  private readonly embedded: Float64Array;
  private readonly unmixed: Float64Array;
  private schurWork: { Q: Float64Array; M: Float64Array; half: Float64Array } | undefined;

  constructor(
    readonly source: Rows,
    readonly face: Face,
    readonly mixing?: Mixing,
  ) {
    this.space = face.inner;
    this.rows = mixing?.count ?? source.map.rows;
    this.embedded = this.space.arena.doubles(face.outer.length);
    this.unmixed = this.space.arena.doubles(source.map.rows);
  }

  apply(out: Float64Array, Z: Float64Array): void {
    this.face.embed(this.embedded, Z);
    this.source.map.apply(this.mixing ? this.unmixed : out, this.embedded);
    this.mix(out, this.unmixed, 1);
  }

  adjoint(out: Float64Array, u: Float64Array): void {
    this.source.map.adjoint(this.embedded, this.unmix(u, this.unmixed));
    this.face.restrict(out, this.embedded);
  }

  schur(out: Float64Array, P: Float64Array, Q: Float64Array): void {
    const { arena } = this.space;
    const { mixing } = this;
    const m = this.source.map.rows;
    this.schurWork ??= {
      Q: arena.doubles(this.embedded.length),
      M: arena.doubles(mixing ? m * m : 0),
      half: arena.doubles(mixing ? m * mixing.count : 0),
    };
    const { M, half } = this.schurWork;
    this.face.embed(this.embedded, P);
    this.face.embed(this.schurWork.Q, Q);
    this.source.map.schur(mixing ? M : out, this.embedded, this.schurWork.Q);
    if (mixing) this.mixBothSides(out, M, half);
  }

  /** The lower triangle of out = T' M T, from that of the symmetric M. Spoils M, and `work` of M's size. */
  mixBothSides(out: Float64Array, M: Float64Array, work: Float64Array): void {
    const [m, k] = [this.source.map.rows, this.rows];
    if (!this.mixing) {
      out.set(M);
      return;
    }
    const { picks, columns } = this.mixing;
    if (picks) {
      const scales = picks.map((row, j) => columns[row + j * m]);
      for (let j = 0; j < k; j++)
        for (let i = j; i < k; i++) out[i + j * k] = scales[i] * scales[j] * M[picks[i] + picks[j] * m];
      return;
    }
    // M is its lower triangle, with the diagonal halved, plus the transpose of that.
    for (let i = 0; i < m; i++) M[i * (m + 1)] /= 2;
    work.set(columns.subarray(0, m * k));
    this.space.backend.trmm("left", "N", m, k, M, work);
    this.mix(out, work, k);
    for (let j = 0; j < k; j++) for (let i = j; i < k; i++) out[i + j * k] += out[j + i * k];
  }

  /** T u: multipliers for the problem's own rows. They are written to `out`, unless there is no T. */
  unmix(u: Float64Array, out: Float64Array = new Float64Array(this.unmixed.length)): Float64Array {
    const { mixing } = this;
    if (mixing) this.space.backend.gemm("N", "N", out.length, 1, mixing.count, 1, mixing.columns, u, 0, out);
    return mixing ? out : u;
  }

  /** out = T' unmixed. Does nothing where there is no T. */
  mix(out: Float64Array, unmixed: Float64Array, columns: number): void {
    if (!this.mixing) return;
    const m = this.source.map.rows;
    this.space.backend.gemm("T", "N", this.rows, columns, m, 1, this.mixing.columns, unmixed, 0, out);
  }
}
