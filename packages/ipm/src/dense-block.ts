import type { BlockSpace } from "./block-space.js";

/** The Schur matrix is formed this many columns at a time: enough for a fast product, with little scratch. */
const PANEL = 64;

/** Where entry (row, col), with row <= col, lies in a packed upper triangle. */
export function packedIndex(row: number, col: number): number {
  return row + (col * (col + 1)) / 2;
}

/** All the terms of a psd block that they mostly fill, each as its packed upper triangle. */
export class DenseBlock {
  /** One column per constraint, for the caller to fill. */
  readonly matrix: Float64Array;
  readonly packedLength: number;
  readonly cost: number;
  private readonly n: number;
  private readonly offset: number;
  private readonly panel: Float64Array;
  private readonly products: Float64Array;
  private readonly squares: [Float64Array, Float64Array];

  constructor(
    private readonly space: BlockSpace,
    block: number,
    private readonly constraints: readonly number[],
  ) {
    const { arena } = space;
    const n = space.blocks[block].size;
    const r = constraints.length;
    this.n = n;
    this.offset = space.offsets[block];
    this.packedLength = packedIndex(0, n);
    this.cost = r * (4 * n ** 3 + r * this.packedLength);
    this.matrix = arena.doubles(this.packedLength * r);
    this.panel = arena.doubles(this.packedLength * Math.min(PANEL, r));
    this.products = arena.doubles(r * Math.min(PANEL, r));
    this.squares = [arena.doubles(n * n), arena.doubles(n * n)];
  }

  /** out += A(X), or A(P X) */
  apply(out: Float64Array, X: Float64Array, P?: Float64Array): void {
    const { n, offset, constraints, panel, products } = this;
    const { backend } = this.space;
    if (P) backend.gemm("N", "N", n, n, n, 1, P.subarray(offset), X.subarray(offset), 0, this.squares[0]);
    fold(panel, 0, P ? this.squares[0] : X.subarray(offset), n);
    backend.gemm("T", "N", constraints.length, 1, this.packedLength, 1, this.matrix, panel, 0, products);
    for (let j = 0; j < constraints.length; j++) out[constraints[j]] += products[j];
  }

  /** Sets this block of out to that of A*(y). */
  adjoint(out: Float64Array, y: Float64Array): void {
    const { constraints, panel, products } = this;
    for (let j = 0; j < constraints.length; j++) products[j] = y[constraints[j]];
    this.space.backend.gemm(
      "N",
      "N",
      this.packedLength,
      1,
      constraints.length,
      1,
      this.matrix,
      products,
      0,
      panel,
    );
    unpack(out.subarray(this.offset), panel, 0, this.n);
  }

  /** Adds the block's share to the lower triangle of the m x m Schur matrix. */
  schur(M: Float64Array, P: Float64Array, Q: Float64Array, m: number): void {
    const { n, offset, constraints, packedLength, matrix, panel, products } = this;
    const { backend } = this.space;
    const [G, PA] = this.squares;
    for (let first = 0; first < constraints.length; first += PANEL) {
      const height = constraints.length - first;
      const width = Math.min(PANEL, height);
      for (let j = 0; j < width; j++) {
        unpack(G, matrix, (first + j) * packedLength, n);
        backend.gemm("N", "N", n, n, n, 1, P.subarray(offset), G, 0, PA);
        backend.gemm("N", "N", n, n, n, 1, PA, Q.subarray(offset), 0, G);
        fold(panel, j * packedLength, G, n);
      }
      backend.gemm(
        "T",
        "N",
        height,
        width,
        packedLength,
        1,
        matrix.subarray(first * packedLength),
        panel,
        0,
        products,
      );
      for (let j = 0; j < width; j++) {
        const l = constraints[first + j];
        for (let i = j; i < height; i++) {
          const k = constraints[first + i];
          M[k >= l ? k + l * m : l + k * m] += products[i + j * height];
        }
      }
    }
  }
}

/** Packs G + G' with its diagonal halved, whose dot product with a packed A is <A, G>. */
function fold(out: Float64Array, start: number, G: Float64Array, n: number): void {
  for (let j = 0, at = start; j < n; j++) {
    for (let i = 0; i < j; i++) out[at++] = G[i + j * n] + G[j + i * n];
    out[at++] = G[j + j * n];
  }
}

function unpack(out: Float64Array, packed: Float64Array, start: number, n: number): void {
  for (let j = 0, at = start; j < n; j++) {
    for (let i = 0; i <= j; i++) out[i + j * n] = out[j + i * n] = packed[at++];
  }
}
