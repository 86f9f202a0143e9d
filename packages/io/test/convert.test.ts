import { expect, it } from "vitest";
import { problemChunks, readProblem, readSdpa, writeProblem } from "../src/index.js";
import { CONES, lines, plain, QPS, warningsOf } from "./support.js";

const linear = (...rows) => readProblem(lines("min", " x + 2 y", "st", ...rows, "end"));
const asSdpa = (file) => plain(readSdpa(writeProblem(file, "sdpa")));

it.each([
  [QPS, "cbf", /CBF cannot hold a quadratic objective/],
  [QPS, "sdpa", /SDPA cannot hold a quadratic objective/],
  [CONES, "sdpa", /SDPA cannot hold the exponential cone "c0"/],
  [CONES, "lp", /LP cannot hold the exponential cone "c0"/],
  [CONES.replace("EXP 3", "F 3"), "mps", /MPS cannot hold the power cone "c3"/],
])("refuses before the first chunk what a format cannot hold (%#)", (text, format, cause) => {
  expect(() => problemChunks(readProblem(text), format)).toThrow(cause);
});

it.each([
  ["an empty row", ["x + y = 2", "0 x = 0"]],
  ["a row of fixed variables", ["x = 1", "y + z = 3", "bounds", "x = 1"]],
  ["an empty row that cannot hold", ["x + y = 2", "0 x = 1"]],
  ["no rows", []],
  ["only fixed variables", ["bounds", "x = 1", "y = 1"]],
])("writes SDPA with an entry in every constraint for %s", (_, rows) => {
  const { A, b } = asSdpa(linear(...rows));
  expect(b.length).toBeGreaterThan(0);
  expect([...new Set(A.map(([constraint]) => constraint))]).toEqual([...b.keys()]);
});

it("keeps an empty row infeasible in SDPA", () => {
  const { A, b, blocks } = asSdpa(linear("x + y + z = 2", "0 x = 1"));
  expect([A.at(-1), b]).toEqual([
    [1, blocks.length - 1, 0, 0, -1],
    [2, 1],
  ]);
});

it("leaves bounds of 1e20 out of SDPA, and says so", () => {
  const huge = linear("x + y >= 1", "bounds", "-1e20 <= x <= 1e20");
  expect(asSdpa(huge)).toEqual(asSdpa(linear("x + y >= 1", "bounds", "x free")));
  expect(warningsOf((options) => writeProblem(huge, "sdpa", options))[0]).toMatch(/1e20.*"x"/);
});

it("warns of a standard problem's empty constraint, and keeps its place", () => {
  const file = readProblem(lines(2, 1, 1, "0 1", "2 1 1 1 1"));
  expect(asSdpa(file).b).toEqual([0, 1]);
  expect(warningsOf((options) => writeProblem(file, "sdpa", options))).toEqual([
    expect.stringMatching(/constraint 1 has no entries/),
  ]);
});

it.each(["*INTEGERS*", "*INTEGER", "* integers"])("takes %s for a section of an SDPA file", (header) => {
  expect(() => readProblem(lines(1, 1, 1, 1, "1 1 1 1 1", header, "*1"))).toThrow(/INTEGER.*--relax/);
});
