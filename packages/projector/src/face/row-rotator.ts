import type { Face } from "./face.js";
import type { RowPiece, Rows } from "./rows.js";

/** A chunk of this many numbers amortizes the work on it and stays small beside the problem. */
const CHUNK = 2 ** 20;

/** Some columns of B, on the rows that can be nonzero there. */
export interface Chunk {
  readonly rows: Int32Array;
  readonly columns: number;
  readonly values: Float64Array;
}

/** Computes the matrix B whose row k is the upper triangle of sqrt(damping) o F' A_k F, where F = V G. */
export class RowRotator {
  /** The most columns in a chunk. */
  readonly capacity: number;
  private readonly values: Float64Array;
  /** F', so that each row of F is contiguous. */
  private readonly frame: Float64Array;
  private readonly left: Float64Array;
  private readonly right: Float64Array;
  private readonly product: Float64Array;
  private readonly scale: Float64Array;
  /** For each index of the outer block, its place among those in use, or -1. */
  private readonly slot: Int32Array;
  private part = 0;

  constructor(
    private readonly source: Rows,
    private readonly face: Face,
  ) {
    const { outer, inner } = face;
    let [length, order] = [0, 0];
    for (const { block, rank } of face.parts) {
      const { kind, size } = outer.blocks[block];
      length = Math.max(length, kind === "psd" ? size * rank : rank);
      order = Math.max(order, size);
    }
    [this.frame, this.left, this.right, this.product, this.scale] = Array.from({ length: 5 }, () =>
      inner.arena.doubles(length),
    );
    this.slot = new Int32Array(order).fill(-1);
    const m = source.map.rows;
    this.capacity = Math.min(face.dimension, Math.max(2 * m, Math.ceil(CHUNK / Math.max(m, 1)), order));
    this.values = inner.arena.doubles(m * this.capacity);
  }

  /** All of B's columns. Each chunk overwrites the last. */
  *chunks(G: Float64Array, damping: Float64Array): Generator<Chunk> {
    const { inner, parts } = this.face;
    for (const [part, { kind, size }] of inner.blocks.entries()) {
      const rows = Int32Array.from(this.source.pieces(parts[part].block), ({ row }) => row);
      const height = (j: number): number => (kind === "psd" ? j + 1 : 1);
      this.select(part, inner.block(G, part), inner.block(damping, part));
      for (let from = 0, to = 0; from < size; from = to) {
        let columns = 0;
        while (to < size && columns + height(to) <= this.capacity) columns += height(to++);
        this.write(from, to);
        yield { rows, columns, values: this.values };
      }
    }
  }

  /** Turns to one part of the face, given its blocks of G and of the damping. */
  private select(part: number, G: Float64Array, damping: Float64Array): void {
    const { frame, scale } = this;
    const { block, rank: r, basis } = this.face.parts[part];
    const { kind, size: n } = this.face.outer.blocks[block];
    this.part = part;
    if (kind === "diagonal") {
      for (let i = 0; i < r; i++) scale[i] = G[i] * Math.sqrt(damping[i]);
      return;
    }
    if (basis) this.face.outer.backend.gemm("T", "T", r, n, r, 1, G, basis, 0, frame);
    for (let j = 0; j < r; j++) {
      for (let i = 0; i < r; i++) {
        if (!basis) frame[j + i * r] = G[i + j * r];
        // An off-diagonal entry stands for two.
        scale[i + j * r] = Math.sqrt((i === j ? 1 : 2) * damping[i + j * r]);
      }
    }
  }

  /** Writes the upper triangle's columns `from` up to `to` of the selected part. */
  private write(from: number, to: number): void {
    const { block, entries } = this.face.parts[this.part];
    const pieces = this.source.pieces(block);
    if (this.face.outer.blocks[block].kind === "psd") {
      for (let at = 0; at < pieces.length; at++) this.writePsd(pieces, at, from, to);
      return;
    }
    const { A } = this.source.problem;
    const { slot, scale, values } = this;
    values.fill(0, 0, pieces.length * (to - from));
    for (let i = from; i < to; i++) slot[entries ? entries[i] : i] = i;
    for (const [at, piece] of pieces.entries()) {
      for (const e of piece.entries) {
        const i = slot[A.row[e]];
        if (i >= 0) values[at + (i - from) * pieces.length] = scale[i] * A.value[e];
      }
    }
    slot.fill(-1);
  }

  /** Only the rows of F that A_k touches take part: `left` gathers them, and `right` is A_k times them. */
  private writePsd(pieces: RowPiece[], place: number, from: number, to: number): void {
    const { frame, left, right, product, scale, slot, values } = this;
    const { A } = this.source.problem;
    const piece = pieces[place];
    const r = this.face.parts[this.part].rank;
    const width = to - from;
    let support = 0;
    const add = (i: number, j: number, value: number): void => {
      if (slot[i] < 0) {
        for (let c = 0; c < to; c++) left[support * to + c] = frame[i * r + c];
        right.fill(0, support * width, (support + 1) * width);
        slot[i] = support++;
      }
      for (let c = 0, at = slot[i] * width; c < width; c++) right[at + c] += value * frame[j * r + from + c];
    };
    for (const e of piece.entries) {
      add(A.row[e], A.col[e], A.value[e]);
      if (A.row[e] !== A.col[e]) add(A.col[e], A.row[e], A.value[e]);
    }
    for (const e of piece.entries) slot[A.row[e]] = slot[A.col[e]] = -1;
    this.face.outer.backend.gemm("N", "T", to, width, support, 1, left, right, 0, product);
    for (let j = from, at = place; j < to; j++) {
      for (let i = 0; i <= j; i++, at += pieces.length)
        values[at] = scale[i + j * r] * product[i + (j - from) * to];
    }
  }
}
