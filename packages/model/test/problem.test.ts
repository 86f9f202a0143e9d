import {
  createProblem,
  validateOptions,
  validateProblem,
  validateTarget,
  validateWeights,
} from "@sdproj/model";
import { expect, it } from "vitest";

const input = {
  blocks: [2, -2],
  C: [
    [
      [1, 2],
      [2, 0],
    ],
    [0, 3],
  ],
  A: [
    [{ triplets: [[1, 0, 4]] }, null],
    [
      [1, 1],
      [5, 0],
    ],
  ],
  b: [6, 7],
};
const problem = createProblem(input);
const listed = ({ block, row, col, value }) =>
  Array.from(value, (v, e) => [block[e], row[e], col[e], v].join());
const withA = (change) => ({ ...problem, A: { ...problem.A, ...change } });

it("builds a problem from rows, diagonals and triplets", () => {
  expect(problem.blocks).toEqual([
    { kind: "psd", size: 2 },
    { kind: "diagonal", size: 2 },
  ]);
  expect(listed(problem.C)).toEqual(["0,0,0,1", "0,0,1,2", "1,1,1,3"]);
  expect(listed(problem.A)).toEqual(["0,0,1,4", "0,0,0,1", "0,1,1,1", "1,0,0,5"]);
  expect([...problem.A.constraint]).toEqual([0, 1, 1, 1]);
});

it("accepts targets, weights and options of the right shape", () => {
  expect(() => {
    validateTarget(problem, {
      X: [
        [1, 2, 2 + 1e-15, 1],
        [0, 0],
      ],
      y: new Float64Array(2),
    });
    validateWeights(problem, { X: [0, [1, 2]], y: [0, 1] });
    validateOptions({ tolerance: 1e-9, maxIterations: 0, timeLimit: Infinity, lin: { p: 0.5 } });
  }).not.toThrow();
});

// biome-ignore format: one case a line
it.each([
  [() => createProblem({ ...input, blocks: [] }), "no blocks"],
  [() => createProblem({ ...input, blocks: [2, 0] }), "size of block 1"],
  [() => createProblem({ ...input, b: [1] }), "b has length 1"],
  [() => createProblem({ ...input, b: [1, "2"] }), 'b[1] must be a finite number, not "2"'],
  [() => createProblem({ ...input, C: [[[1, 2], [3, 1]], null] }), "C[0] is not symmetric"],
  [() => createProblem({ ...input, C: [null, [[0, 1], [1, 0]]] }), "a diagonal block has no such entry"],
  [() => createProblem({ ...input, C: [{ triplets: [[0, 2, 1]] }, null] }), "outside a 2 x 2 matrix"],
  [() => createProblem({ ...input, C: [{ triplets: [[0, 1, 1], [0, 1, 1]] }, null] }), "given twice"],
  [() => validateProblem(withA({ constraint: Int32Array.of(0, 1, 1, 2) })), "constraint 2"],
  [() => validateProblem(withA({ row: Int32Array.of(0, 0, 0, 0), col: Int32Array.of(1, 0, 0, 0) })), "given twice"],
  [() => validateProblem(withA({ row: Int32Array.of(0, 1, 1, 0) })), "upper triangle"],
  [() => validateProblem(withA({ value: Float64Array.of(1, 1, Number.NaN, 1) })), "A[1], block 0, entry (1, 1)"],
  [() => validateTarget(problem, { X: [[1, 2, 3, 1], [0, 0]] }), "not symmetric"],
  [() => validateTarget(problem, { y: [1] }), "target.y has length 1"],
  [() => validateTarget(problem, { x: [[1]] }), 'the target has "x"'],
  [() => validateWeights(problem, { X: [[1, 1], 1] }), "one number for the whole psd block"],
  [() => validateWeights(problem, { y: [1, -1] }), "weights.y[1] must not be negative"],
  [() => validateOptions({ tolerance: 0 }), "tolerance"],
  [() => validateOptions({ maxIterations: 1.5 }), "maxIterations"],
  [() => validateOptions({ method: "fast" }), "method must be one of"],
])("refuses case %#", (act, message) => {
  expect(act).toThrow(expect.objectContaining({ name: "InputError", message: expect.stringContaining(message) }));
});
