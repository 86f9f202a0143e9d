import { disguises, plantedProgram, Random, relativeError } from "@sdproj/fixtures";
import { Model, multiply, norm1, projectConic, projectProgram, sumSquares } from "sdproj";
import { expect, test } from "vitest";
import { distance, program, row } from "./support.js";

const method = "path";

test("a model keeps its squares in the objective, and its atoms' variables out of the distance", async () => {
  const model = new Model();
  const x = model.vector("x", 3);
  const fit = multiply(
    [
      [1, 1, 0],
      [0, 0, 1],
    ],
    x,
  ).minus([5, 2]);
  model.minimize(sumSquares(fit).plus(norm1(x).times(2)));
  const result = await model.project({ targets: [x.near([3, 0, 0])], method });
  expect([result.status, result.steps?.at(-1)]).toEqual(["optimal", "regularized-path"]);
  expect(distance(result.value(x), [3.5, 0.5, 1])).toBeLessThan(1e-9);
});

test("a row with two limits has one dual", async () => {
  // Both rows are at their lower limit, and their duals add up to 1.
  const twice = program([1], [row([1], 1, 5), row([1], 1, 7)]);
  const result = await projectProgram(twice, { method, target: { duals: [[0.5], [-0.1]] } });
  expect(result.status).toBe("optimal");
  expect(
    distance(
      result.duals.flatMap((dual) => [...dual]),
      [0.8, 0.2],
    ),
  ).toBeLessThan(1e-9);
});

test("a Hermitian matrix goes to the ray of optima", async () => {
  // The cost is orthogonal to [1, i; -i, 1] alone.
  const ray = [1, 0, Math.SQRT2, 1];
  const A = {
    start: Int32Array.of(0, 1, 2, 3, 4),
    index: Int32Array.of(0, 1, 2, 3),
    value: new Float64Array(4).fill(-1),
  };
  const cones = [{ kind: "hermitian", order: 2 }] as const;
  const problem = { q: Float64Array.of(1, 0, -Math.SQRT2, 1), A, b: new Float64Array(4), cones };
  const result = await projectConic(problem, { method, target: { x: [2, 5, 0, 0] } });
  expect(result.status).toBe("optimal");
  expect(
    distance(
      result.x,
      ray.map((entry) => entry / 2),
    ),
  ).toBeLessThan(1e-8);
});

test.each(Object.entries(disguises))("the answer stays under the disguise %s", async (_, disguise) => {
  for (const kind of ["lp", "qp", "socp"] as const) {
    const planted = plantedProgram(kind, 25, 1);
    const { scalars } = planted.answer;
    const question = {
      program: planted.program,
      target: planted.target.scalars,
      weights: scalars.map(() => 1),
      answer: scalars,
    };
    const { program: given, target, weights, answer } = disguise(question, new Random(1));
    const result = await projectProgram(given, {
      target: { scalars: target },
      weights: { scalars: weights },
      only: "primal",
      method,
    });
    const counted = (v: ArrayLike<number>) =>
      Float64Array.from(answer.keys(), (j) => (weights[j] > 0 ? v[j] : 0));
    const error = relativeError(counted(result.scalars), counted(answer));
    expect(result.status).toBe("optimal");
    expect(
      relativeError(result.scalars.slice(0, scalars.length), answer.slice(0, scalars.length)),
    ).toBeLessThan(1e-6);
    expect(error).toBeLessThan(Math.max(1e-11, 10 * Number(result.primal?.errorEstimate)));
  }
});
