import { createProblem } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { project } from "../src/index.js";
import { at, backend, diagonal, expectClose, expectOptimal } from "./helpers.js";

async function projected(input, options) {
  const problem = createProblem(input);
  const result = await project(problem, backend, options);
  expectOptimal(problem, result);
  return result;
}

const spectraplex = { blocks: [3], A: [[[1, 1, 1]]], b: [1] };
const simplex = { blocks: [-3], A: [[[1, 1, 1]]], b: [1] };
const repeatedRow = { blocks: [2], C: [[1, 1]], A: [[[1, 0]], [[2, 0]]], b: [1, 2] };

describe.each([
  ["auto", 1e-7],
  ["path", 1e-6],
])("%s", (method, limit) => {
  test("with trace one and no cost, the target's eigenvalues are shifted and clipped", async () => {
    const { X, primal } = await projected(spectraplex, { method, target: { X: [diagonal(1, 0.5, -1)] } });
    expectClose(X, [diagonal(0.75, 0.25, 0)], limit);
    expect(primal.distance).toBeCloseTo(Math.hypot(0.25, 0.25, 1), 6);
  });

  test("with no rows and no cost, it projects onto the cone", async () => {
    const target = {
      X: [
        [0, 1, 1, 0],
        [-1, 2],
      ],
    };
    const { X } = await projected({ blocks: [2, -2], A: [], b: [] }, { method, target });
    expectClose(
      X,
      [
        [0.5, 0.5, 0.5, 0.5],
        [0, 2],
      ],
      limit,
    );
  });

  test("entries that no data touch still follow the target", async () => {
    const target = { X: [[5, 3, 3, 5]] };
    const { X } = await projected({ blocks: [2], A: [[[1, 0]], [[0, 1]]], b: [1, 4] }, { method, target });
    expectClose(X, [[1, 2, 2, 4]], limit);
  });

  test("a repeated row gets its share of y", async () => {
    expectClose((await projected(repeatedRow, { method })).y, [0.2, 0.4], limit);
  });

  test("an empty row keeps its target multiplier", async () => {
    const input = { blocks: [2], C: [[1, 1]], A: [[[1, 0]], [null]], b: [1, 0] };
    expectClose((await projected(input, { method, target: { y: [5, -7] } })).y, [1, -7], limit);
  });

  test("with no strictly feasible X, y stops at the edge of its unbounded set", async () => {
    const input = { blocks: [3], A: [[[1, 0, 0]], [[0, 1, 1]]], b: [0, 1] };
    const { X, y } = await projected(input, { method, target: { X: [diagonal(1, 1, 0.5)], y: [3, 3] } });
    expectClose(X, [diagonal(0, 0.75, 0.25)], limit);
    expectClose(y, [0, 0], limit);
  });

  test("weights share out the change in inverse proportion, at any scale", async () => {
    for (const scale of [1e-6, 1, 1e6]) {
      const weights = { X: [[1, 2, 2].map((weight) => scale * weight)] };
      const { X, primal } = await projected(simplex, { method, weights });
      expectClose(X, [[0.5, 0.25, 0.25]], limit);
      expect(primal.distance / Math.sqrt(scale)).toBeCloseTo(Math.SQRT1_2, 6);
    }
    expectClose((await projected(repeatedRow, { method, weights: { y: [1, 4] } })).y, [0.5, 0.25], limit);
  });

  test("a block of weight zero takes up the slack", async () => {
    const input = { blocks: [2, -1], A: [[[1, 1], [1]]], b: [10] };
    const target = { X: [[2, 1, 1, 3], [100]] };
    expectClose(
      (await projected(input, { method, target, weights: { X: [1, 0] } })).X,
      [target.X[0], [5]],
      limit,
    );
  });

  test("a row of weight zero does too", async () => {
    const options = { method, target: { y: [3, 100] }, weights: { y: [1, 0] } };
    expectClose((await projected(repeatedRow, options)).y, [3, -1], limit);
  });

  test("with every weight zero, any optimum will do", async () => {
    const { primal, dual } = await projected(spectraplex, { method, weights: { X: [0], y: [0] } });
    expect([primal.distance, dual.distance]).toEqual([0, 0]);
  });

  test.each([
    ["primal", "dual"],
    ["dual", "primal"],
  ])("only: %s reports nothing of the %s side", async (only, other) => {
    const result = await projected(repeatedRow, { method, only });
    expect(result[only].distance).toBeCloseTo(only === "primal" ? 1 : Math.hypot(0.2, 0.4), 6);
    expect(result).not.toHaveProperty(other);
  });
});

test("auto reports each set's dimension and rank", async () => {
  expect(await projected({ ...spectraplex, C: [[1, 1, 2]] })).toMatchObject({
    primal: { dimension: 2, rank: 2 },
    dual: { dimension: 0, rank: 1 },
  });
});

test("auto needs no strict complementarity", async () => {
  // X_00 = 0 at every optimum, which forces X_11 = 2 X_02 = 0, though S_11 = 0 too.
  const input = {
    blocks: [4],
    C: [[1, 0, 0, 0]],
    A: [[[0, 0, 1, 1]], [at([1, 1, 1], [0, 2, -1])]],
    b: [1, 0],
  };
  const { X } = await projected(input, { target: { X: [diagonal(1, 1, 1, 0.5)] } });
  expectClose(X, [diagonal(0, 0, 0.75, 0.25)]);
});

test("lin comes through project with an honest status", async () => {
  const result = await project(createProblem(repeatedRow), backend, { method: "lin", maxIterations: 500 });
  expect(result).toMatchObject({ status: "iteration_limit", iterations: 500 });
  expectClose(result.y, [0.2, 0.4], Math.min(2e-2, result.dual.errorEstimate));
});

test.each([1e4, 1e6, 1e8])("an unbounded set is followed out to a target of size %s", async (size) => {
  const cone = createProblem({ blocks: [2], A: [[[1, -1]]], b: [0] });
  const primal = await project(cone, backend, { target: { X: [[0, size, size, 0]] } });
  expectOptimal(cone, primal);
  expectClose(primal.X, [new Array(4).fill(size / 2)]);

  const wedge = createProblem({ blocks: [-2], A: [[[1, -1]], [[-1, -1]]], b: [0, 0] });
  const dual = await project(wedge, backend, { target: { y: [-size, 0] } });
  expectOptimal(wedge, dual);
  expectClose(dual.y, [-size / 2, size / 2]);
});
