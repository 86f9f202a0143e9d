import { describe, expect, it } from "vitest";
import { readCbf, readProgramWeights, readSdpa, readWeights, readWeightsCsv } from "../src/index.js";
import { CBF, expectFault, SDPA } from "./support.js";

describe("readWeights", () => {
  const read = (text) => readWeights(text, readSdpa(SDPA));

  it.each([
    ['{"X": [2, [0, 1]], "y": [3, 4]}', { X: [2, [0, 1]], y: [3, 4] }],
    ["2 0\n", { X: [2, 0] }],
    ["2\n0.5\n", { X: [2, 0.5] }],
  ])("reads %j", (text, weights) => expect(read(text)).toEqual(weights));

  it.each([
    ['{"X": [1,\n-1]}', 2, /X\[1\] is negative/],
    ['{"X": [[1, 1], 1]}', 1, /must be a finite number/],
    ["1\n2\n3\n", 3, /expected 2 weights/],
  ])("refuses %j", (text, line, cause) => expectFault(() => read(text), line, cause));
});

describe("readProgramWeights", () => {
  const read = (text) =>
    Object.values(readProgramWeights(text, readCbf(CBF))).map((weights) => Array.from(weights));

  it.each(['{"x1": 0, "X0": 4}', "variable,weight\nX0,4\nx1,0\n"])("gives 1 where %j is silent", (text) => {
    expect(read(text)).toEqual([[1, 0, 1], [4], [1, 1, 1]]);
  });

  it("weighs duals by constraint", () => expect(read('{"duals": {"c1": 3}}')[2]).toEqual([1, 3, 1]));

  it.each([
    ['{"z": 1}', 1, /not a variable/],
    ["x0,1\nx1,-1\n", 2, /negative/],
    ["x0,1\nx0,1\n", 2, /repeated/],
  ])("refuses %j", (text, line, cause) => expectFault(() => read(text), line, cause));
});

describe("readWeightsCsv", () => {
  const read = (text) => readWeightsCsv(text, { values: [[], [], []], labels: ["a", "b", "c"] });

  it.each([
    "1\n2.5\n3\n",
    "1,2.5,3\n",
    "1;2,5;3",
    "1 2.5 3\n",
    "name,weight\nc,3\na,1\nb,2.5\n",
    "c,b,a\n3,2.5,1\n",
  ])("reads %j", (text) => expect(read(text)).toEqual([1, 2.5, 3]));

  it.each([
    ["1\n2\n", 2, /expected 3 weights/],
    ["1\n0\n3\n", 2, /not positive/],
    ["a,1\nb,2\nd,3\n", 3, /"d" is not a label/],
  ])("refuses %j", (text, line, cause) => expectFault(() => read(text), line, cause));
});
