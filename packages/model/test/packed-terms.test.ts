import { checkProgram, InputError, packQuadratic, packTerms } from "@sdproj/model";
import { expect, it } from "vitest";

it("refuses packed terms that reach beyond their arrays", () => {
  const [index, value] = [new Int32Array(100), new Float64Array(100)];
  expect(() => packTerms({}, index, value, 0, 101)).toThrow(InputError);
  expect(() => packTerms({}, value, value, 0, 1)).toThrow(InputError);
  expect(() => packQuadratic({}, index, index.subarray(1), value)).toThrow(InputError);
});

it("packed terms that are deleted, or then replaced, no longer count", () => {
  const [index, value] = [new Int32Array(100), new Float64Array(100).fill(1)];
  const objective = packTerms({}, index, value, 0, 100);
  const linear = {
    sense: "minimize",
    scalars: [{ name: "x" }],
    matrices: [],
    constraints: [],
    objective,
  } as const;
  const program = packQuadratic({ ...linear }, index, index, value);
  const valueAtOne = () => checkProgram(program, { scalars: [1], matrices: [] }).objective;
  expect(valueAtOne()).toBe(150);
  delete program.quadratic;
  expect(valueAtOne()).toBe(100);
  delete objective.scalars;
  objective.scalars = [[0, 7]];
  expect(valueAtOne()).toBe(7);
});
