import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readCsdpSolution, readSdpa, writeCsdpSolution, writeSdpa } from "../src/index.js";
import { anyNumber, anyProblem, expectFault, lines, plain, SDPA, SEEDED, warningsOf } from "./support.js";

const EXPECTED = {
  blocks: [
    { kind: "psd", size: 2 },
    { kind: "diagonal", size: 2 },
  ],
  C: [
    [0, 0, 1, -0.25],
    [1, 1, 1, 3],
  ],
  A: [
    [0, 0, 0, 0, 1],
    [0, 0, 1, 1, 1],
    [1, 0, 0, 1, 0.004],
    [1, 1, 0, 0, -1],
  ],
  b: [1.5, -2],
};
const DENSE = lines(
  ...["2 = mDIM", "2 = nBLOCK", "(2, -2) = bLOCKsTRUCT", "{1.5, -2}"],
  "{ { {0, 0.25}, {0.25, 0} } {0, -3} }",
  "{ { {1, 0}, {0, 1} } {0, 0} }",
  "{ { {0, 4e-3}, {4e-3, 0} } {-1, 0} }",
);

describe("readSdpa", () => {
  it.each([
    ["the sparse layout, with C = -F0", SDPA],
    ["the dense layout", DENSE],
    ["the dense layout without punctuation", DENSE.replace(/[{},]/g, " ")],
    ["text against the header's numbers", SDPA.replace("2\n2\n2 -2", "2=m\n2blocks\n{2, -2}= sizes")],
    ["the lower triangle", SDPA.replace("0 1 1 2", "0 1 2 1")],
    ["Fortran exponents and plus signs", SDPA.replace("4e-3", "+4.0D-03").replace("1.5", "+0.15d1")],
    ["64-digit numbers", SDPA.replace("0.25", `0.25${"0".repeat(61)}1`)],
    [
      "tabs, blank lines and comments",
      SDPA.replace("1 1 1 1 1\n", "\n* a note\n1\t1\t1\t1\t1 * another\n\n"),
    ],
    ["an objective on two lines", SDPA.replace("1.5 -2", "1.5\n-2")],
    ["explicit zeros", `${SDPA}2 1 1 1 0.0\n`],
  ])("reads %s", (_, text) => {
    expect(plain(readSdpa(text))).toEqual(EXPECTED);
  });

  it.each([
    ["a repeated entry", `${SDPA}0 1 2 1 9\n`, 12, /repeated entry.*also on line 6/],
    ["an overflowed field", SDPA.replace("0.25", "**********"), 6, /overflowed/],
    ["an overflowed objective", SDPA.replace("1.5 -2", "1.5 **********"), 5, /overflowed/],
    ["NaN", SDPA.replace("0.25", "NaN"), 6, /not a finite number/],
    ["a number beyond doubles", SDPA.replace("0.25", "1e999"), 6, /not a finite number/],
    ["a decimal comma", SDPA.replace("0.25", "0,25"), 6, /decimal comma/],
    ["a row out of range", SDPA.replace("1 1 2 2", "1 1 3 2"), 9, /row index 3 is out of range/],
    ["a block out of range", SDPA.replace("1 1 2 2", "1 3 2 2"), 9, /block number 3/],
    ["a matrix out of range", SDPA.replace("1 1 2 2", "3 1 2 2"), 9, /matrix number 3/],
    ["an entry off a diagonal block", SDPA.replace("2 2 1 1", "2 2 1 2"), 11, /block 2 is diagonal/],
    ["a cut-off last line", SDPA.slice(0, -4), 11, /cut off/],
    ["a cut-off header", "2\n2\n", 2, /cut off/],
    ["a short objective", SDPA.replace("1.5 -2", "1.5"), 5, /expected 2 objective coefficients/],
    ["a block of order 900,000,000", "1\n1\n900000000\n1\n", 3, /above the limit/],
    ["an asymmetric dense block", DENSE.replace("{0.25, 0}", "{0.5, 0}"), 5, /not symmetric/],
    ["a cut-off dense file", DENSE.slice(0, -6), 7, /cut off/],
    ["an integer section", `${SDPA}*INTEGER\n*1\n`, 12, /\*INTEGER section.*--relax/],
    ["a rank-one section", `${SDPA}*RANK1\n*1\n`, 12, /\*RANK1 section/],
    ["an empty file", "", 1, /empty/],
  ])("refuses %s", (_, text, line, cause) => expectFault(() => readSdpa(text), line, cause));

  it("relaxes an integer section on request, and says so", () => {
    const text = `${SDPA}*INTEGER\n*1\n`;
    expect(plain(readSdpa(text, { relax: true }))).toEqual(EXPECTED);
    expect(warningsOf((options) => readSdpa(text, { ...options, relax: true }))).toEqual([
      expect.stringMatching(/line 12.*relaxation/),
    ]);
  });

  it("refuses a file cut inside its last number when the format shows it, and otherwise warns", () => {
    const fixed = lines("1", "1", "-5", "1", ...[1, 2, 3, 4, 5].map((i) => `1 1 ${i} ${i} 1.250000`));
    expect(readSdpa(fixed.trimEnd()).A.value).toHaveLength(5);
    expectFault(() => readSdpa(fixed.slice(0, -6)), 9, /looks cut off/);
    expect(warningsOf((options) => readSdpa(SDPA.trimEnd(), options))).toEqual([
      expect.stringMatching(/no line break/),
    ]);
  });

  it("rounds every number as JavaScript does", () => {
    const spellings = fc.tuple(anyNumber, fc.integer({ min: 0, max: 20 }), fc.boolean());
    const property = fc.property(spellings, ([value, digits, isFixed]) => {
      const text = isFixed ? value.toFixed(digits) : value.toExponential(digits);
      fc.pre(Number.isFinite(Number(text)));
      expect(readSdpa(lines("1", "1", "1", text, "1 1 1 1 1")).b[0]).toBe(Number(text));
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });
});

it.each([false, true])("writeSdpa is read back exactly, with dense = %s", (dense) => {
  const property = fc.property(anyProblem, (problem) => {
    expect(plain(readSdpa(writeSdpa(problem, { dense, comment: "two\nlines" })))).toEqual(plain(problem));
  });
  fc.assert(property, SEEDED);
});

describe("CSDP's solution layout", () => {
  const problem = readSdpa(SDPA);
  const text = lines("-1 2.5", "1 1 1 1 3", "2 1 1 2 0.5", "2 2 2 2 7");
  const point = {
    y: Float64Array.of(1, -2.5),
    S: [Float64Array.of(3, 0, 0, 0), Float64Array.of(0, 0)],
    X: [Float64Array.of(0, 0.5, 0.5, 0), Float64Array.of(0, 7)],
  };

  it("holds -y, then S, then X", () => {
    expect(readCsdpSolution(text, problem)).toEqual(point);
    expect(writeCsdpSolution(point, problem)).toBe(text);
  });

  it.each([
    ["the wrong number of constraints", text.replace("-1 2.5", "1 2 3"), 1, /expected 2 numbers.*found 3/],
    ["a larger block", `${text}2 1 3 3 1\n`, 5, /out of range/],
    ["a third matrix", `${text}3 1 1 1 1\n`, 5, /1 for S, 2 for X/],
    ["NaN", text.replace("2.5", "nan"), 1, /not a finite number/],
    ["a repeated entry", `${text}2 1 2 1 1\n`, 5, /also on line 3/],
  ])("refuses %s", (_, bad, line, cause) => expectFault(() => readCsdpSolution(bad, problem), line, cause));
});
