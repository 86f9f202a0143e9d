import { Random } from "@sdproj/fixtures";
import { createJsBackend } from "@sdproj/linalg";
import { type ConeSpec, sparse } from "@sdproj/model";
import { expect, test } from "vitest";
import { solveConic } from "../../src/conic/solve-conic.js";

const backend = createJsBackend();
const at = (i: number, j: number): number => (j * (j + 1)) / 2 + i;

test("a D-optimal design weighs an orthonormal basis equally and ignores shorter vectors", async () => {
  const n = 8;
  const random = new Random(3);
  const vectors = Float64Array.of(
    ...random.orthogonal(n),
    ...random.orthogonal(n).map((entry) => 0.9 * entry),
  );
  // The weights, a triangular Z with [M, Z; Z', diag Z] semidefinite, and the logarithms of Z's diagonal.
  const [Z, logs, columns] = [2 * n, 2 * n + at(0, n), 3 * n + at(0, n)];
  const [signs, total] = [at(0, 2 * n), at(0, 2 * n) + 2 * n];
  const A = new sparse.Triplets();
  const [q, b] = [new Float64Array(columns).fill(-1, logs), new Float64Array(total + 1 + 3 * n)];
  b[total] = 1;
  for (let k = 0; k < 2 * n; k++) {
    A.add(signs + k, k, -1);
    A.add(total, k, 1);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i <= j; i++)
        A.add(at(i, j), k, -(i === j ? 1 : Math.SQRT2) * vectors[k * n + i] * vectors[k * n + j]);
    }
  }
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) A.add(at(i, n + j), Z + at(j, i), -Math.SQRT2);
    A.add(at(n + j, n + j), Z + at(j, j), -1);
    A.add(total + 1 + 3 * j, logs + j, -1);
    b[total + 2 + 3 * j] = 1;
    A.add(total + 3 + 3 * j, Z + at(j, j), -1);
  }
  const cones: ConeSpec[] = [
    { kind: "psd", order: 2 * n },
    { kind: "nonnegative", size: 2 * n },
    { kind: "zero", size: 1 },
    ...new Array(n).fill({ kind: "exponential" }),
  ];
  const { status, objective, x } = await solveConic(
    { q, A: A.toColumns(b.length, columns), b, cones },
    backend,
  );
  expect(status).toBe("optimal");
  expect(objective).toBeCloseTo(n * Math.log(n), 6);
  for (let k = 0; k < 2 * n; k++) expect(x[k]).toBeCloseTo(k < n ? 1 / n : 0, 4);
});

test("the nearest correlation matrix of order 60 to one with -1 off its diagonal has -1 / 59 there", async () => {
  const n = 60;
  const size = at(0, n);
  const A = new sparse.Triplets();
  for (let e = 0; e < size; e++) A.add(e, e, -1);
  for (let i = 0; i < n; i++) A.add(size + i, at(i, i), 1);
  const { status, x } = await solveConic(
    {
      P: sparse.diagonal(new Float64Array(size).fill(1)),
      q: new Float64Array(size).fill(Math.SQRT2),
      A: A.toColumns(size + n, size),
      b: new Float64Array(size + n).fill(1, size),
      cones: [
        { kind: "psd", order: n },
        { kind: "zero", size: n },
      ],
    },
    backend,
  );
  expect(status).toBe("optimal");
  for (let j = 1; j < n; j++) expect(x[at(j >> 1, j)] / Math.SQRT2).toBeCloseTo(-1 / (n - 1), 8);
});
