import { maxCut } from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { expect, test } from "vitest";
import { presolve } from "../../src/index.js";
import { at, backend, expectExactUndo, reduce, shapeOf } from "./helpers.js";

const ones = (n) => Array(n).fill(1);

test("a block splits along the pattern of C and A together", () => {
  const problem = createProblem({
    blocks: [6],
    C: [at([0, 3, 1], [1, 4, 1])],
    A: [[ones(6)], [at([4, 5, 1])]],
    b: [1, 0],
  });
  const reduced = reduce(problem);
  expect(shapeOf(reduced.problem)).toEqual([3, 2, -1]);
  expectExactUndo(problem, reduced);
  const [X] = reduced.liftPrimal([ones(9), ones(4), ones(1)].map((block) => Float64Array.from(block)));
  const component = [0, 1, 2, 0, 1, 1];
  X.forEach((value, index) => {
    expect(value !== 0).toBe(component[index % 6] === component[Math.floor(index / 6)]);
  });
});

test("1 x 1 and diagonal blocks gather into one, after the psd blocks by falling size", () => {
  const link = at([0, 1, 1]);
  const problem = createProblem({
    blocks: [1, 2, -2, 3, 1, 2],
    C: [[1], link, [2, 3], at([0, 1, 1], [1, 2, 1]), [4], link],
    A: [[1, 2, 2, 3, 1, 2].map(ones)],
    b: [1],
  });
  const reduced = reduce(problem);
  expect(shapeOf(reduced.problem)).toEqual([3, 2, 2, -4]);
  expectExactUndo(problem, reduced);
});

test("a stored zero does not hold a block together", () => {
  const problem = createProblem({ blocks: [2], C: [at([0, 1, 1])], A: [[ones(2)]], b: [1] });
  problem.C.value.fill(0);
  expect(shapeOf(reduce(problem).problem)).toEqual([-2]);
});

test("a sparse problem is never made dense: this block would take 80 GB", () => {
  const size = 100_000;
  const reduced = presolve(maxCut({ seed: 1, size, degree: 3 }), backend);
  expect(shapeOf(reduced.problem)).toEqual([size]);
  expect(reduced.problem.A.value).toHaveLength(size);
});
