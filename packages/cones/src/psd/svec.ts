/** The length of svec: the upper triangle of a matrix of order n, column by column, off the diagonal times sqrt(2). */
export function triangle(n: number): number {
  return (n * (n + 1)) / 2;
}

/** Writes the symmetric matrices whose svecs begin at `starts` in v, back to back. */
export function unpack(M: Float64Array, n: number, v: Float64Array, starts: ArrayLike<number>): void {
  for (let k = 0, at = 0; k < starts.length; k++, at += n * n) {
    let row = starts[k];
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < j; i++) M[at + j * n + i] = M[at + i * n + j] = Math.SQRT1_2 * v[row++];
      M[at + j * n + j] = v[row++];
    }
  }
}

/** The reverse of `unpack`, for the symmetric part of each matrix. */
export function pack(v: Float64Array, starts: ArrayLike<number>, n: number, M: Float64Array): void {
  for (let k = 0, at = 0; k < starts.length; k++, at += n * n) {
    let row = starts[k];
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < j; i++) v[row++] = Math.SQRT1_2 * (M[at + j * n + i] + M[at + i * n + j]);
      v[row++] = M[at + j * n + j];
    }
  }
}
