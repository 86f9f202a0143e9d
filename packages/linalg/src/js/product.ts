import { corner, transposed, type View } from "./view.js";

// Panel sizes that keep a strip of B in the first cache and a panel of A in the second.
const DEPTH = 256;
const ROWS = 96;
const COLUMNS = 512;
/** Below this many multiplications, packing costs more than it saves. */
const PACKING_PAYS = 1000;

const packedA = /* @__PURE__ */ new Float64Array(ROWS * DEPTH);
const packedB = /* @__PURE__ */ new Float64Array(COLUMNS * DEPTH);
const tile = /* @__PURE__ */ new Float64Array(16);

/** C += alpha A B, where C is m x n and A is m x k. With `lower`, only on and below C's diagonal. */
export function addProduct(
  m: number,
  n: number,
  k: number,
  alpha: number,
  A: View,
  B: View,
  C: View,
  lower = false,
): void {
  if (m < 2 || n < 2 || m * n * k < PACKING_PAYS) {
    addUnpacked(m, n, k, alpha, A, B, C, lower);
    return;
  }
  for (let j0 = 0; j0 < n; j0 += COLUMNS) {
    const columns = Math.min(COLUMNS, n - j0);
    for (let p0 = 0; p0 < k; p0 += DEPTH) {
      const depth = Math.min(DEPTH, k - p0);
      pack(packedB, columns, depth, transposed(corner(B, p0, j0)));
      for (let i0 = lower ? j0 : 0; i0 < m; i0 += ROWS) {
        const rows = Math.min(ROWS, m - i0);
        pack(packedA, rows, depth, corner(A, i0, p0));
        for (let j = 0; j < columns; j += 4) {
          for (let i = lower ? Math.max(0, j0 + j - i0) : 0; i < rows; i += 4) {
            multiplyStrips(depth, i * depth, j * depth);
            addTile(alpha, C, i0 + i, j0 + j, Math.min(4, rows - i), Math.min(4, columns - j), lower);
          }
        }
      }
    }
  }
}

function addUnpacked(
  m: number,
  n: number,
  k: number,
  alpha: number,
  A: View,
  B: View,
  C: View,
  lower: boolean,
): void {
  const { data: a, down, across } = A;
  const b = B.data;
  const c = C.data;
  for (let j = 0; j < n; j++) {
    const first = lower ? j : 0;
    const bj = B.at + j * B.across;
    const cj = C.at + j * C.across;
    // Whichever loop order walks A contiguously.
    if (down === 1 && m > 4) {
      for (let p = 0; p < k; p++) {
        const factor = alpha * b[bj + p * B.down];
        const ap = A.at + p * across;
        for (let i = first; i < m; i++) c[cj + i * C.down] += factor * a[ap + i];
      }
    } else {
      for (let i = first; i < m; i++) {
        const ai = A.at + i * down;
        let sum = 0;
        for (let p = 0; p < k; p++) sum += a[ai + p * across] * b[bj + p * B.down];
        c[cj + i * C.down] += alpha * sum;
      }
    }
  }
}

/** Copies A in strips of four rows, padded with zeros, so that the inner loop reads memory in order. */
function pack(out: Float64Array, rows: number, depth: number, A: View): void {
  const { data, down, across } = A;
  let to = 0;
  for (let i = 0; i < rows; i += 4) {
    const left = rows - i;
    for (let p = 0, from = A.at + i * down; p < depth; p++, from += across, to += 4) {
      out[to] = data[from];
      out[to + 1] = left > 1 ? data[from + down] : 0;
      out[to + 2] = left > 2 ? data[from + 2 * down] : 0;
      out[to + 3] = left > 3 ? data[from + 3 * down] : 0;
    }
  }
}

// biome-ignore format: the layout shows the tile
function multiplyStrips(depth: number, aStart: number, bStart: number): void {
  let c00 = 0, c10 = 0, c20 = 0, c30 = 0;
  let c01 = 0, c11 = 0, c21 = 0, c31 = 0;
  let c02 = 0, c12 = 0, c22 = 0, c32 = 0;
  let c03 = 0, c13 = 0, c23 = 0, c33 = 0;
  for (let a = aStart, b = bStart, end = aStart + 4 * depth; a < end; a += 4, b += 4) {
    const a0 = packedA[a], a1 = packedA[a + 1], a2 = packedA[a + 2], a3 = packedA[a + 3];
    const b0 = packedB[b], b1 = packedB[b + 1], b2 = packedB[b + 2], b3 = packedB[b + 3];
    c00 += a0 * b0; c10 += a1 * b0; c20 += a2 * b0; c30 += a3 * b0;
    c01 += a0 * b1; c11 += a1 * b1; c21 += a2 * b1; c31 += a3 * b1;
    c02 += a0 * b2; c12 += a1 * b2; c22 += a2 * b2; c32 += a3 * b2;
    c03 += a0 * b3; c13 += a1 * b3; c23 += a2 * b3; c33 += a3 * b3;
  }
  tile[0] = c00; tile[1] = c10; tile[2] = c20; tile[3] = c30;
  tile[4] = c01; tile[5] = c11; tile[6] = c21; tile[7] = c31;
  tile[8] = c02; tile[9] = c12; tile[10] = c22; tile[11] = c32;
  tile[12] = c03; tile[13] = c13; tile[14] = c23; tile[15] = c33;
}

function addTile(
  alpha: number,
  C: View,
  i0: number,
  j0: number,
  rows: number,
  columns: number,
  lower: boolean,
): void {
  const { data, down, across } = C;
  for (let j = 0; j < columns; j++) {
    const column = C.at + i0 * down + (j0 + j) * across;
    for (let i = lower && i0 === j0 ? j : 0; i < rows; i++)
      data[column + i * down] += alpha * tile[4 * j + i];
  }
}
