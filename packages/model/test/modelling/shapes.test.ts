import * as m from "@sdproj/model";
import { expect, it } from "vitest";
import { expectNear, solver } from "../support.js";
import { bothValues } from "./support.js";

const v = [1, 4, 9];
// biome-ignore format: matrices read best on one line
const [A, B, C] = [[[1, 2, 3], [4, 6, 9]], [[1, 2], [3, 4]], [[0, 1, 0], [2, 5, 0], [0, 0, 1]]];
const ones = Array(40).fill(1);

// biome-ignore format: one case a line
it.each([
  ["sums of columns", (X) => X.sum(0), A, [5, 8, 12]],
  ["sums of rows", (X) => X.sum(1), A, [6, 19]],
  ["reshape", (X) => X.reshape(3, 2), A, [[1, 2], [3, 4], [6, 9]]],
  ["diag", (x) => m.diag(x.slice(1)), v, [[4, 0], [0, 9]]],
  ["a constant diag", (x) => m.multiply(m.diag([2, 0, 1]), x), v, [2, 0, 9]],
  ["compressed columns", (x) => m.multiply({ rows: 2, start: [0, 2, 2, 3], index: [1, 0, 1], value: [5, 2, -1] }, x), v, [2, -4]],
  ["kron on the left", (X) => m.kron(X, [[1, -1]]), B, [[1, -1, 2, -2], [3, -3, 4, -4]]],
  ["kron on the right", (X) => m.kron([1, 10], X), B, [[1, 2], [3, 4], [10, 20], [30, 40]]],
  ["kron of constants", (X) => m.multiply(m.kron(m.identity(2), [[1, 1, 1]]), X.reshape(6)), A, [6, 19]],
  ["vstack", (X) => m.vstack([X, X.row(0)]), B, [[1, 2], [3, 4], [1, 2]]],
  ["hstack", (X) => m.hstack([X, [7, 8]]), B, [[1, 2, 7], [3, 4, 8]]],
  ["diff", m.diff, v, [3, 5]],
  ["a second diff of rows", (X) => m.diff(X, 2, 1), A, [[0], [1]]],
  ["diff of columns", m.diff, A, [[3, 4, 6]]],
  ["cumsum", m.cumsum, v, [1, 5, 14]],
  ["cumsum of rows", (X) => m.cumsum(X, 1), A, [[1, 3, 6], [4, 10, 19]]],
  ["a long cumsum", (X) => m.cumsum(X, 1).col(39), [ones, ones.map((_, k) => k)], [40, 780]],
  ["a list of indices", (x) => x.pick([2, 0, 2]), v, [9, 1, 9]],
  ["lists of rows and columns", (X) => X.pick(undefined, [2, 0]), A, [[3, 1], [9, 4]]],
  ["a broadcast row", (X) => X.minus(v), A, [[0, -2, -6], [3, 2, 0]]],
  ["a broadcast column", (x) => x.times([[1], [2]]).over(2), v, [[0.5, 2, 4.5], [1, 4, 9]]],
  ["a product where only constants meet variables", (x) => m.stack([x.at(1), 2]).dot([3, x.at(2)]), v, 30],
  ["a partial trace", (X) => m.partialTrace(m.kron(X, C), [2, 3], 1), B, [[6, 12], [18, 24]]],
  ["the other partial trace", (X) => m.partialTrace(m.kron(X, C), [2, 3], 0), B, [[0, 5, 0], [10, 25, 0], [0, 0, 5]]],
  ["a partial trace in the middle", (X) => m.partialTrace(m.kron(m.kron(B, X), B), [2, 3, 2], 1).minus(m.kron(B, B).times(6)), C, Array(4).fill([0, 0, 0, 0])],
  ["a partial transpose", (X) => m.partialTranspose(m.kron(X, C), [2, 3], 0).minus(m.kron(X.transpose(), C)).row(1), B, [0, 0, 0, 0, 0, 0]],
  ["the other partial transpose", (X) => m.partialTranspose(m.kron(X, C), [2, 3], 1).row(0), B, [0, 2, 0, 0, 4, 0]],
])("%s", async (_, build, at, expected) => {
  for (const value of await bothValues(build, at)) {
    expectNear(value, expected);
    expect([value.length, value[0]?.length]).toEqual([expected.length, expected[0]?.length]);
  }
});

// biome-ignore format: matrices read best on one line
const [Z, pauliY] = [{ re: B, im: [[0, 1], [1, 2]] }, { re: [[0, 0], [0, 0]], im: [[0, -1], [1, 0]] }];

// biome-ignore format: one case a line
it.each([
  ["times", (X) => X.at(1, 1).times({ re: 1, im: -1 }), 6, -2],
  ["a product", (X) => m.multiply(pauliY, X), [1, 2, 0, -1], [-3, -4, 1, 2]],
  ["a product with a real vector", (X) => m.multiply(X, [1, 1]), [3, 7], [1, 3]],
  ["the adjoint", (X) => X.adjoint(), [1, 3, 2, 4], [0, -1, -1, -2]],
  ["dot", (X) => X.dot(pauliY), 0, 1],
  ["a partial trace", (X) => m.partialTrace(m.kron(pauliY, X), [2, 2], 1), [0, 2, -2, 0], [0, -5, 5, 0]],
  ["blocks", (X) => m.blockMatrix([[X, 0], [0, m.complex(0, 1)]]).trace(), 5, 3],
  ["a sum", (X) => m.sum([X, X.conjugate()]).map((part) => part.row(0)), [2, 4], [0, 0]],
])("complex %s", async (_, build, re, im) => {
  for (const value of await bothValues(build, Z)) expectNear([value.re, value.im], [re, im]);
});

it("finds the Hermitian psd matrix nearest in the Frobenius norm", async () => {
  // The target I + 2 Y has the eigenvalues 3 and -1.
  const model = new m.Model(solver);
  const rho = model.hermitian("rho", 2);
  model.constrain(rho.succeq());
  // biome-ignore format: matrices read best on one line
  const result = await model.project({ targets: [rho.near({ re: [[1, 0], [0, 1]], im: [[0, -2], [2, 0]] })] });
  const { re, im } = result.value(rho);
  expect(result).toMatchObject({ status: "optimal", primal: { dimension: 4 } });
  expectNear([re, im, result.primal.distance], [1.5, 0, 0, 1.5, 0, -1.5, 1.5, 0, 1]);
});

it("gives Hermitian duals", async () => {
  const model = new m.Model(solver);
  const [H, t] = [model.hermitian("H", 2), model.scalar("t")];
  const constraints = [model.constrain(H.eq(pauliY)), model.constrain(H.preceq(t))];
  model.minimize(t);
  const result = await model.solve();
  expect(model.toProgram().constraints).toHaveLength(5);
  // Both are the projector on the top eigenvector.
  for (const { re, im } of constraints.map(result.dualOf))
    expectNear([re, im], [0.5, 0, 0, 0.5, 0, -0.5, 0.5, 0], 5);
});

it("multiplies out a product of products row by row", () => {
  const n = 150;
  const full = Array.from({ length: n }, () => new Float64Array(n).fill(1));
  const model = new m.Model(solver);
  model.constrain(m.multiply(full, m.multiply(full, model.vector("x", n))).le(1));
  const { form } = model.toProgram().constraints[n - 1];
  expect(form.scalars).toEqual(Array.from({ length: n }, (_, k) => [k, n]));
});
