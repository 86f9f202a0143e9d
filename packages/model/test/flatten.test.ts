import { Random } from "@sdproj/fixtures";
import { InputError, packTerms, validateProgram } from "@sdproj/model";
import { expect, it } from "vitest";
import { flatValues } from "../src/check/flat-program.js";
import { flatten } from "../src/check/flatten.js";
import { forForms, formAt } from "../src/program/evaluate.js";
import { expectNear, form } from "./support.js";

/** The terms are at the start of arrays that are long enough to be kept. */
function packed(index: number[], value = index.map((j) => j + 0.5)) {
  const [indices, values] = [new Int32Array(100), new Float64Array(100)];
  indices.set(index);
  values.set(value);
  return packTerms({ constant: 2 }, indices, values, 0, index.length);
}

const withoutMatrices = () => ({
  sense: "maximize",
  objective: form([1, 0, -2], 3),
  quadratic: [[0, 1, -0.5]],
  scalars: [{ name: "x", lower: 0, upper: 4 }, { name: "y" }, { name: "z", upper: 1 }],
  matrices: [],
  constraints: [
    { kind: "linear", name: "row", form: { ...form([1, 2], 1), matrices: [] }, lower: -1, upper: 7 },
    { kind: "rotated", name: "rotated", forms: [form([3]), { constant: 1 }] },
    { kind: "second_order", name: "ball", forms: [form([0, 1])] },
    { kind: "dual_exponential", name: "exp", forms: [form([1]), {}, form([0, 0, 5], -1)] },
    { kind: "power", name: "mean", exponents: [1, 3], forms: [form([2]), form([0, 7])] },
  ],
});

// The lowering and the check both start from these arrays, so they are compared with the forms themselves.
it("holds each form's value in its row, whatever the order of a matrix's entries", () => {
  const base = withoutMatrices();
  const trace = {
    constant: 1,
    scalars: [[2, 3]],
    matrices: [
      [0, 1, 0, 2],
      [0, 1, 1, -1],
      [0, 0, 1, 4],
    ],
  };
  const entries = [
    [2, 0, trace],
    [1, 1, packed([0, 1, 2, 2, 1, 0, 1])],
    [0, 2, form([1, 1], 5)],
  ];
  const program = {
    ...base,
    objective: trace,
    matrices: [{ name: "X", size: 2 }],
    constraints: [{ kind: "psd", name: "lmi", size: 3, entries }, ...base.constraints],
  };
  const random = new Random(1);
  const [a, b, c, ...scalars] = Array.from({ length: 6 }, () => random.uniform(-1, 1));
  const point = { scalars, matrices: [[a, b, b, c]] };
  const { A, constants, cost, offset, places, rowStart } = flatten(program);
  const expected = new Float64Array(A.height);
  for (const [k, constraint] of program.constraints.entries())
    forForms(constraint, (each, place) => {
      expected[places[k] + place] += formAt(program, each, point);
    });
  const x = flatValues(program, point);
  expectNear(
    A.times(x).values.map((value, i) => value + constants[i]),
    expected,
    12,
  );
  expectNear(
    cost.reduce((sum, value, j) => sum + value * x[j], offset),
    -formAt(program, trace, point),
    12,
  );
  expect(rowStart).toEqual(A.byRow().start);
  expect(A.row.subarray(0, A.count)).toEqual(A.row.slice(0, A.count).sort());
});

function faultOf(run: () => unknown): string | undefined {
  try {
    run();
    return undefined;
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
}

it("refuses exactly what validateProgram does, in the same words, whichever value is replaced", () => {
  const junk = [
    undefined,
    null,
    NaN,
    Infinity,
    -Infinity,
    -1,
    0,
    0.5,
    3,
    2 ** 32,
    "1",
    "",
    true,
    1n,
    [],
    [1],
    [0, 1],
    [0, 1, 2],
    {},
    { length: 2, 0: 0, 1: 1 },
    Float64Array.of(0, 1),
    () => 1,
    "psd",
    "power",
  ];
  const root = { program: withoutMatrices() };
  let refused = 0;
  const visit = (parent: object): void => {
    for (const [key, kept] of Object.entries(parent)) {
      for (const value of junk) {
        parent[key] = value;
        const fault = faultOf(() => validateProgram(root.program));
        expect(
          faultOf(() => flatten(root.program)),
          `${key}: ${String(value)}`,
        ).toBe(fault);
        if (fault) refused++;
      }
      parent[key] = kept;
      if (typeof kept === "object") visit(kept);
    }
  };
  visit(root);
  expect(refused).toBeGreaterThan(1000);
});

it("tests packed terms too", () => {
  const faultWith = (objective) => faultOf(() => flatten({ ...withoutMatrices(), objective }));
  expect(faultWith(packed([0, 1, 2, 0, 1, 2]))).toBeUndefined();
  expect(faultWith(packed([0, 1, 2, 0, 1, 3]))).toMatch(/uses scalars\[3\]/);
  expect(faultWith(packed([0, 1, 2, 0, 1, 2], [1, 1, 1, 1, 1, NaN]))).toMatch(/must be a finite number/);
});
