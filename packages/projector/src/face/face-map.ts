import type { BlockSpace, ConstraintMap } from "@sdproj/ipm";
import type { TriangularRoot } from "../follow/triangular-root.js";
import type { Face } from "./face.js";
import { RowRotator } from "./row-rotator.js";
import type { Rows } from "./rows.js";

/** Combinations of a problem's m rows, as the columns of an m x count matrix. */
export interface Mixing {
  readonly count: number;
  readonly columns: Float64Array;
}

/** Z -> T' A(V Z V'): a problem's rows, combined by T, on a face. The rows stay sparse; only V and T are dense. */
export class FaceMap implements ConstraintMap {
  readonly space: BlockSpace;
  readonly rows: number;
  private readonly wide: Float64Array;
  private readonly unmixed: Float64Array;
  private schurWork: { Q: Float64Array; M: Float64Array; half: Float64Array } | undefined;
  private rotation: { rotator: RowRotator; chunk: Float64Array } | undefined;

  constructor(
    private readonly source: Rows,
    readonly face: Face,
    private readonly mixing?: Mixing,
  ) {
    this.space = face.inner;
    this.rows = mixing?.count ?? source.map.rows;
    this.wide = this.space.arena.doubles(face.outer.length);
    this.unmixed = this.space.arena.doubles(source.map.rows);
  }

  /** About the floating-point operations of `scaledColumns` and of factoring them. */
  get denseCost(): number {
    return 2 * this.rows * (this.rows + (this.mixing ? this.source.map.rows : 0)) * this.face.dimension;
  }

  apply(out: Float64Array, Z: Float64Array): void {
    this.face.widen(this.wide, Z);
    this.source.map.apply(this.mixing ? this.unmixed : out, this.wide);
    this.mix(out, this.unmixed, 1);
  }

  adjoint(out: Float64Array, u: Float64Array): void {
    this.source.map.adjoint(this.wide, this.unmix(u, this.unmixed));
    this.face.restrict(out, this.wide);
  }

  schur(out: Float64Array, P: Float64Array, Q: Float64Array): void {
    const { arena, backend } = this.space;
    const { mixing } = this;
    const m = this.source.map.rows;
    this.schurWork ??= {
      Q: arena.doubles(this.wide.length),
      M: arena.doubles(mixing ? m * m : 0),
      half: arena.doubles(mixing ? m * mixing.count : 0),
    };
    const { M, half } = this.schurWork;
    this.face.widen(this.wide, P);
    this.face.widen(this.schurWork.Q, Q);
    this.source.map.schur(mixing ? M : out, this.wide, this.schurWork.Q);
    if (!mixing) return;
    // M is its lower triangle, with the diagonal halved, plus the transpose of that.
    const k = mixing.count;
    for (let i = 0; i < m; i++) M[i * (m + 1)] /= 2;
    half.set(mixing.columns.subarray(0, m * k));
    backend.trmm("left", "N", m, k, M, half);
    this.mix(out, half, k);
    for (let j = 0; j < k; j++) for (let i = j; i < k; i++) out[i + j * k] += out[j + i * k];
  }

  /** Feeds `root` the matrix whose row k is the upper triangle of sqrt(damping) o G' A_k G, a chunk at a time. */
  scaledColumns(G: Float64Array, damping: Float64Array, root: TriangularRoot): void {
    const { space, source } = this;
    const m = source.map.rows;
    this.rotation ??= {
      rotator: new RowRotator(source, this.face),
      chunk: space.arena.doubles(this.mixing ? m * root.capacity : 0),
    };
    const { rotator, chunk } = this.rotation;
    space.blocks.forEach(({ kind, size }, index) => {
      rotator.select(index, space.block(G, index), space.block(damping, index));
      for (let from = 0, to = 0; from < size; from = to) {
        let columns = 0;
        const height = (j: number): number => (kind === "psd" ? j + 1 : 1);
        while (to < size && columns + height(to) <= root.capacity) columns += height(to++);
        const room = root.reserve(columns);
        rotator.write(this.mixing ? chunk.fill(0, 0, m * columns) : room.fill(0), from, to);
        this.mix(room, chunk, columns);
      }
    });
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
