import Ajv from "ajv/dist/2020.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import schema from "../schema.json";
import {
  readPoint,
  readProblem,
  readValues,
  valuesChunks,
  writePoint,
  writeProblem,
  writeValues,
} from "../src/index.js";
import { anyProblem, CBF, CONES, expectFault, MPS, plain, QPS, SDPA, SEEDED } from "./support.js";

const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
const conforming = (text) => {
  validate(JSON.parse(text));
  expect(validate.errors).toBeNull();
  return text;
};
const vector = (...values) => Float64Array.from(values);
const file = readProblem(SDPA);
const { program } = readProblem(CBF);

describe("problems", () => {
  it("are read back exactly, in either sense", () => {
    const property = fc.property(anyProblem, fc.constantFrom("minimize", "maximize"), (problem, sense) => {
      const read = readProblem(conforming(writeProblem({ problem, sense }, "json")));
      expect([plain(read.problem), read.sense]).toEqual([plain(problem), sense]);
    });
    fc.assert(property, SEEDED);
  });

  it.each([MPS, CBF, QPS, CONES])("are read back as the same program (%#)", (text) => {
    const given = readProblem(text);
    expect(readProblem(conforming(writeProblem(given, "json"))).program).toMatchObject(given.program);
  });

  it("keep the mark of an auxiliary variable", () => {
    const mark = (items) => items.map((item, j) => (j === 0 ? { ...item, auxiliary: true } : item));
    const marked = { ...program, scalars: mark(program.scalars), matrices: mark(program.matrices) };
    expect(readProblem(conforming(writeProblem({ program: marked }, "json"))).program).toEqual(marked);
  });

  it.each([
    ["[8,1]", "[8,0]", /exponents\[1\] must be positive/],
    ["[8,1]", "[8,1,1,1]", /too few items/],
    ['"power","name":"c3","exponents":[1,2,3]', '"exponential","name":"c3"', /has 4 items, but needs 3/],
  ])("refuse a cone with %s as %s", (from, to, cause) => {
    expect(() => readProblem(writeProblem(readProblem(CONES), "json").replace(from, to))).toThrow(cause);
  });

  const text = writeProblem(file, "json");
  it.each([
    ["a later version", text.replace('"version": 1', '"version": 2'), 3, /only version 1/, false],
    ["a misspelt field", text.replace('"sense"', '"sence"'), 4, /sence is not one of the fields/, false],
    [
      "a string for a number",
      text.replace("0.25", '"0.25"'),
      10,
      /C\[0\]\[3\] must be a finite number/,
      false,
    ],
    ["an index out of range", text.replace("[0,0,1,0.25]", "[0,0,2,0.25]"), 10, /out of range/, true],
    ["a repeated entry", text.replace("[1,1,1,-3]", "[0,1,0,1]"), 11, /also on line 10/, true],
    ["a repeated key", text.replace('"b"', '"sense": "minimize", "b"'), 19, /also on line 4/, true],
  ])("refuse %s", (_, bad, line, cause, isBeyondSchema) => {
    expectFault(() => readProblem(bad), line, cause);
    expect(validate(JSON.parse(bad))).toBe(isBeyondSchema);
  });

  it.each([
    ["NaN", text.replace("0.25", "NaN"), 10, /expected a value/],
    ["a cut-off file", text.slice(0, -6), 19, /cut off/],
    ["endless nesting", `{"a": ${"[".repeat(1e5)}`, 1, /levels of nesting/],
  ])("name the line of %s", (_, bad, line, cause) => expectFault(() => readProblem(bad), line, cause));
});

describe("points", () => {
  const point = {
    X: [vector(1, 2, 2, 3), vector(4, 5)],
    y: vector(6, -7),
    S: [vector(0, 0, 0, 8), vector(9, 0)],
  };

  it("hold matrices by rows, and y in the file's sign", () => {
    const text = conforming(writePoint(point, file));
    expect(JSON.parse(text)).toMatchObject({
      X: [
        [
          [1, 2],
          [2, 3],
        ],
        [4, 5],
      ],
      y: [-6, 7],
    });
    expect(readPoint(text, file)).toEqual(point);
    expect(readPoint('{"y": [1, 2]}', { ...file, sense: "minimize" }).y).toEqual(vector(1, 2));
  });

  it.each([
    { kind: "dual_ray", y: point.y },
    { kind: "primal_ray", X: point.X },
    { kind: "reduction", steps: [{ rows: [1], multipliers: [-2] }] },
  ])("carry a $kind", (certificate) => {
    const text = writePoint({ ...point, certificate }, file, { summary: { status: "primal_infeasible" } });
    expect(readPoint(conforming(text), file).certificate).toEqual(certificate);
  });

  it.each([
    ['{"y": [1]}', /y has 1 items, but needs 2/],
    ['{"X": [[[1, 2], [3, 4]], [0, 0]]}', /not symmetric/],
    ['{"x": []}', /x is not one of the fields/],
    ['{"format": "sdproj-result", "version": 1}', /no X and y/],
  ])("refuse %s", (text, cause) => expectFault(() => readPoint(text, file), 1, cause));
});

describe("values by variable", () => {
  const values = { scalars: vector(1, -2, 0.1), matrices: [vector(1, 2, 2, 3)] };
  const duals = [vector(5), vector(6, 7), vector(1, 0, 0, 2)];

  it("are read back from JSON with their duals", () => {
    expect(readValues(conforming(writeValues({ ...values, duals }, program)), program)).toEqual({
      ...values,
      duals,
    });
  });

  it.each([
    { kind: "dual_ray", duals },
    { kind: "primal_ray", ...values },
    { kind: "reduction", steps: [duals, duals] },
    { kind: "primal_reduction", steps: [values] },
  ])("carry a $kind", (certificate) => {
    const text = conforming(writeValues({ ...values, certificate }, program));
    expect(readValues(text, program).certificate).toEqual(certificate);
  });

  it.each([{ duals }, { duals, quadratic: vector(3, 0, -1) }])(
    "carry the proof of a projection",
    (nearest) => {
      const stored = { ...values, duals, nearest };
      for (const summary of [undefined, { status: "optimal" }])
        expect(readValues(conforming(writeValues(stored, program, { summary })), program)).toEqual(stored);
    },
  );

  it.each(["json", "csv"])("come in short chunks as %s, whatever the size of a matrix", (format) => {
    const large = { ...program, matrices: [{ name: "X", size: 300 }] };
    const given = { ...values, matrices: [new Float64Array(300 * 300).fill(Math.PI)] };
    const chunks = [...valuesChunks(given, large, { format })];
    expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(100_000);
    expect(readValues(chunks.join(""), large).matrices[0].every((value) => value === Math.PI)).toBe(true);
  });

  it("escape what a terminal would act on", () => {
    const odd = { ...program, matrices: [{ name: "\x1b\x9b\u202e", size: 2 }] };
    const text = writeValues(values, odd);
    expect(text).toContain('"\\u001b\\u009b\\u202e"');
    expect(readValues(text, odd)).toEqual(values);
  });

  it.each(["csv", "tsv"])("are read back from %s", (format) => {
    expect(readValues(writeValues(values, program, { format }), program)).toEqual(values);
  });

  it.each([
    '{"x1": 2.5}',
    "x1,2.5\n",
    "My plan\n\nname;value\nx1;2,5\n",
    "x0,x1\n0,2.5\n",
    "2.5,x1\n",
    "row,variable,cost,value,note\n1,x1,9,2.5,new\n",
  ])("are zero where %j leaves them out", (text) => {
    expect(readValues(text, program)).toEqual({
      scalars: vector(0, 2.5, 0),
      matrices: [vector(0, 0, 0, 0)],
    });
  });

  it.each([
    ['{\n"x9": 1}', 2, /x9 is not a variable/],
    ["x0,1\nx9,1\n", 2, /"x9" is not a variable/],
    ["x0,1\nx0,2\n", 2, /also on line 1/],
    ["variable,value\nx0,1.5\nx1,2,5\n", 3, /unexpected "5"/],
    ["x0,1\nx1,\n", 2, /cell B2 is empty/],
    ['x0,1\n"X0[0,2]",1\n', 2, /out of range/],
  ])("refuse %j", (text, line, cause) => expectFault(() => readValues(text, program), line, cause));
});

describe("variables whose names are numbers", () => {
  const named = (...names) => ({ ...program, scalars: names.map((name) => ({ name })), matrices: [] });

  it("are read back from our own tables", () => {
    const name = fc.constantFrom("0", "1", "2", "3", "-1", "2.5", "1e1", "x", "value", "variable", "#1");
    const rows = fc.uniqueArray(fc.tuple(name, fc.constantFrom(0, 1, 2, 3, -1, 2.5)), {
      minLength: 1,
      selector: ([key]) => key,
    });
    const property = fc.property(rows, fc.constantFrom("csv", "tsv"), (all, format) => {
      const own = named(...all.map(([key]) => key));
      const given = { scalars: vector(...all.map(([, value]) => value)), matrices: [] };
      expect(readValues(writeValues(given, own, { format }), own)).toEqual(given);
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });

  it.each([
    "1,4\n2,1\n3,5\n",
    "1,2,3\n4,1,5\n",
    "# 1 2 3\n4 1 5\n",
    "value,variable\n4,1\n1,2\n5,3\n",
    ",variable,value\n0,1,4\n1,2,1\n2,3,5\n",
    "row,variable,value\n1,3,5\n2,1,4\n3,2,1\n",
  ])("are read from %j", (text) => {
    expect(readValues(text, named("1", "2", "3")).scalars).toEqual(vector(4, 1, 5));
  });

  it("are refused where they may be a row or a column", () => {
    expectFault(() => readValues("1,2\n3,5\n", named("1", "2", "3")), 2, /add the header/);
  });
});
