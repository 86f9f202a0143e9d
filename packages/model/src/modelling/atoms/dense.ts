/** Small dense routines for the values of matrix atoms. This package has no backend. */

/** A pivot of a matrix with a unit diagonal is zero below this: the rounding of a computed covariance. */
const RANK_TOLERANCE = 1e-13;
/** What such pivots leave over may be this large in a psd matrix. It admits data written with ten digits. */
const PSD_TOLERANCE = 1e-8;

export interface Cholesky {
  /** The sum of r r' over these is the matrix. Row k is zero at the pivots before its own. */
  readonly rows: Float64Array[];
  readonly pivots: number[];
}

/** The pivoted Cholesky factor of a symmetric matrix, or nothing if it is not psd. */
export function pivotedCholesky(A: readonly ArrayLike<number>[]): Cholesky | undefined {
  const n = A.length;
  const largest = A.reduce((most, row, i) => Math.max(most, row[i]), 0);
  // Each row is judged against its own diagonal, unless that is only rounding beside the largest.
  const scale = A.map((row, i) => Math.sqrt(Math.max(row[i], RANK_TOLERANCE * largest)) || 1);
  const rest = A.map((row, i) => Float64Array.from(row, (value, j) => value / (scale[i] * scale[j])));
  const open = A.map((_, i) => i);
  const { rows, pivots }: Cholesky = { rows: [], pivots: [] };
  while (open.length > 0) {
    const p = open.reduce((best, i) => (rest[i][i] > rest[best][best] ? i : best));
    if (!(rest[p][p] > RANK_TOLERANCE)) break;
    const [row, root] = [new Float64Array(n), Math.sqrt(rest[p][p])];
    for (const j of open) row[j] = rest[Math.max(p, j)][Math.min(p, j)] / root;
    open.splice(open.indexOf(p), 1);
    for (const i of open) {
      const [line, factor] = [rest[i], row[i]];
      if (factor !== 0) for (let j = 0; j <= i; j++) line[j] -= factor * row[j];
    }
    rows.push(row.map((value, j) => value * scale[j]));
    pivots.push(p);
  }
  const isRounding = (i: number, j: number): boolean => {
    const left = Math.abs(rest[i][j]);
    return left <= PSD_TOLERANCE || left * scale[i] * scale[j] <= RANK_TOLERANCE * largest;
  };
  return open.every((i) => open.every((j) => j > i || isRounding(i, j))) ? { rows, pivots } : undefined;
}

/** Jacobi's method converges quadratically, and needs about ten. */
const MOST_SWEEPS = 60;

/** The singular values, by one-sided Jacobi rotations of the rows or of the columns, whichever are fewer. */
export function singularValues(A: readonly number[][]): number[] {
  const lines = (A.length <= A[0].length ? A : A[0].map((_, j) => A.map((row) => row[j]))).map((line) =>
    Float64Array.from(line),
  );
  const dot = (u: Float64Array, v: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < u.length; k++) sum += u[k] * v[k];
    return sum;
  };
  for (let sweep = 0, hasTurned = true; hasTurned && sweep < MOST_SWEEPS; sweep++) {
    hasTurned = false;
    for (const [i, u] of lines.entries()) {
      for (const v of lines.slice(0, i)) {
        const [uu, vv, uv] = [dot(u, u), dot(v, v), dot(u, v)];
        if (!(Math.abs(uv) > u.length * Number.EPSILON * Math.sqrt(uu * vv))) continue;
        hasTurned = true;
        const angle = Math.atan((2 * uv) / (uu - vv)) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (let k = 0; k < u.length; k++) {
          const old = u[k];
          u[k] = c * old + s * v[k];
          v[k] = c * v[k] - s * old;
        }
      }
    }
  }
  return lines.map((line) => Math.sqrt(dot(line, line)));
}

/** The eigenvalues of a symmetric matrix: the singular values of a shift that is psd. */
export function eigenvalues(A: readonly number[][]): number[] {
  const shift = Math.max(...A.map((row) => row.reduce((sum, value) => sum + Math.abs(value), 0)));
  const shifted = A.map((row, i) => row.map((value, j) => (i === j ? value + shift : value)));
  return singularValues(shifted).map((value) => value - shift);
}
