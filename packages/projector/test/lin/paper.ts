// The paper's formulas, written out densely on whole matrices. They share no code with the solver.
import { toDense } from "@sdproj/fixtures";
import { createJsBackend } from "@sdproj/linalg";

const backend = createJsBackend();
const table = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));
const square = (n, entry) => table(n, n, entry);
const identity = (n, value = 1) => square(n, (i, j) => (i === j ? value : 0));
const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);
const sum = (...terms) =>
  square(terms[0][1].length, (i, j) => terms.reduce((total, [factor, M]) => total + factor * M[i][j], 0));
const product = (...factors) =>
  factors.reduce((P, Q) => square(P.length, (i, j) => P[i].reduce((s, value, k) => s + value * Q[k][j], 0)));
const vec = (M) => square(M.length, (i, j) => M[j][i]).flat();
const kronecker = (P, Q, n = P.length) =>
  square(n * n, (i, j) => P[Math.floor(i / n)][Math.floor(j / n)] * Q[i % n][j % n]);
export const size = (values) => Math.hypot(...values.flat());

function power(M, exponent) {
  const n = M.length;
  const [U, values] = [Float64Array.from(M.flat()), new Float64Array(n)];
  backend.eigen(n, U, values, true);
  return square(n, (i, j) => values.reduce((s, v, k) => s + U[i + k * n] * v ** exponent * U[j + k * n], 0));
}

function gauss(G, rhs) {
  const rows = G.map((row, i) => [...row, rhs[i]]);
  for (let j = 0; j < rows.length; j++) {
    const best = rows.reduce((at, row, i) => (i > j && Math.abs(row[j]) > Math.abs(rows[at][j]) ? i : at), j);
    const pivot = rows[best].map((value) => value / rows[best][j]);
    rows[best] = rows[j];
    for (const row of rows) for (let k = row.length - 1; k >= j; k--) row[k] -= row[j] * pivot[k];
    rows[j] = pivot;
  }
  return rows.map((row) => row.at(-1));
}

export function paper(problem, target, { p, beta, delta }) {
  const places = problem.blocks.flatMap(({ size }, block) =>
    Array.from({ length: size }, (_, i) => [block, i]),
  );
  const n = places.length;
  const whole = (M) =>
    square(n, (row, col) => {
      const [[block, i], [other, j]] = [places[row], places[col]];
      const { kind, size } = problem.blocks[block];
      if (block !== other) return 0;
      return kind === "psd" ? M[block][i + j * size] : i === j ? M[block][i] : 0;
    });
  const dense = toDense(problem);
  const [C, A, b, Q, q] = [whole(dense.C), dense.A.map(whole), [...dense.b], whole(target.X), [...target.y]];
  const apply = (X) => A.map((row) => dot(row.flat(), X.flat()));
  const adjoint = (y) => sum(...A.map((row, k) => [y[k], row]));

  function F({ X, y, S }, mu) {
    const root = power(S, 0.5);
    return [
      sum([1, product(root, X, root)], [-mu, identity(n)]),
      sum([-(mu ** p), X], [mu ** p, Q], [1, adjoint(y)], [1, S], [-1, C]),
      apply(X).map((value, k) => value + mu ** p * (y[k] - q[k]) - b[k]),
    ];
  }
  const distance = (point, mu) => Math.max(...F(point, mu).map(size));

  /** Step 2: system (7), and the step length. */
  function newtonStep(point, mu) {
    const { X, S } = point;
    const [m, N] = [b.length, n * n];
    const E = sum([2, kronecker(S, S)]);
    const SX = product(S, X);
    const mixed = sum([1, kronecker(identity(n), SX)], [1, kronecker(SX, identity(n))]);
    const rows = A.map(vec);
    const beside = (...parts) => parts[0].map((_, i) => parts.flatMap((part) => part[i]));
    const zero = () => 0;
    const G = [
      ...beside(E, table(N, m, zero), mixed),
      ...beside(
        identity(N, -(mu ** p)),
        table(N, m, (i, k) => rows[k][i]),
        identity(N),
      ),
      ...beside(rows, identity(m, mu ** p), table(m, N, zero)),
    ];
    const [, dual, primal] = F(point, mu);
    const rc = sum([2 * mu, S], [-2, product(S, X, S)]);
    const d = gauss(G, [...vec(rc), ...[...vec(dual), ...primal].map((value) => -value)]);
    const [dX, dS] = [0, N + m].map((offset) => square(n, (i, j) => d[offset + i + j * n]));
    const M = product(power(S, 0.5), dX, dS, power(S, -0.5));
    const second = size(square(n, (i, j) => (M[i][j] + M[j][i]) / 2));
    const alpha = Math.min(((1 - delta) * distance(point, mu)) / second, 1);
    return { alpha, X: dX, y: d.slice(N, N + m), S: dS };
  }

  const mu = Math.max(
    1,
    ((size(apply(identity(n))) + size(b)) / beta) ** (2 / (1 + p)),
    ((size(Q) + size(sum([1, adjoint(q)], [-1, C]))) / beta) ** (1 / (1 - p)),
  );
  return {
    start: { mu, X: identity(n, mu ** ((1 - p) / 2)), y: q, S: identity(n, mu ** ((1 + p) / 2)) },
    whole: ({ X, y, S }) => ({ X: whole(X), y: [...y], S: whole(S) }),
    isPositiveDefinite: (M) => power(M, 0.5).flat().every(Number.isFinite),
    distance,
    newtonStep,
  };
}
