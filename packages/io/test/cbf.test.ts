import { describe, expect, it } from "vitest";
import { readCbf, readMps, writeCbf } from "../src/index.js";
import { CBF, CONES, expectFault, lines, MPS } from "./support.js";

const form = (constant, scalars = [], matrices = []) => ({ constant, scalars, matrices });
const EXPECTED = {
  sense: "maximize",
  objective: form(4, [[1, -1]], [[0, 0, 1, 2.5]]),
  scalars: [{ name: "x0", lower: 0 }, { name: "x1" }, { name: "x2" }],
  matrices: [{ name: "X0", size: 2 }],
  constraints: [
    { kind: "linear", name: "c0", form: form(-1, [], [[0, 0, 0, 1]]), lower: 0, upper: 0 },
    { kind: "second_order", name: "c1", forms: [form(0, [[0, 1]]), form(0, [[2, 3]])] },
    {
      kind: "psd",
      name: "psd0",
      size: 2,
      entries: [
        [0, 1, form(0, [[1, 2]])],
        [0, 0, form(5)],
      ],
    },
  ],
};

describe("readCbf", () => {
  it("reads exponential and power cones of rows and of variables", () => {
    const { constraints } = readCbf(CONES);
    expect(
      constraints.map(({ kind, name, exponents, forms }) => [kind, name, exponents, forms.length]),
    ).toEqual([
      ["exponential", "c0", undefined, 3],
      ["power", "c3", [1, 2, 3], 4],
      ["power", "cone0", [8, 1], 3],
      ["dual_exponential", "cone3", undefined, 3],
      ["dual_power", "cone6", [0.25, 0.75], 3],
    ]);
    expect(constraints[0].forms[2].scalars).toEqual([[8, 1.5]]);
  });

  it.each([
    ["every section", CBF],
    ["comments inside a section", CBF.replace("1 0 1\n", "# a note\n1 0 1 # another\n\n")],
    ["either triangle", CBF.replace("0 1 0 2.5", "0 0 1 0.25D1")],
    [
      "structure in any order",
      CBF.replace("OBJSENSE\nMAX\n", "").replace("OBJFCOORD", "OBJSENSE\nMAX\nOBJFCOORD"),
    ],
    ["the instance before CHANGE", `${CBF}CHANGE\nOBJBCOORD\n9\n`],
    ["INT when relaxed", `${CBF}INT\n1\n0\n`, { relax: true }],
  ])("reads %s", (_, text, options?) => expect(readCbf(text, options)).toEqual(EXPECTED));

  it("reads a cone larger than any dense block", () => {
    const text = lines("VER", 2, "OBJSENSE", "MIN", "VAR", "50000 1", "Q 50000");
    expect(readCbf(text).constraints[0].forms).toHaveLength(50_000);
  });

  it("makes a cone of variables a constraint", () => {
    const forms = [{ scalars: [[1, 1]] }, { scalars: [[2, 1]] }];
    expect(readCbf(CBF.replace("F 2", "QR 2")).constraints.at(-1)).toEqual({
      kind: "rotated",
      name: "cone1",
      forms,
    });
  });

  it.each([
    ["integers", `${CBF}INT\n1\n0\n`, 43, /INT.*--relax/],
    ["a short exponential cone", CBF.replace("Q 2", "EXP 2"), 18, /EXP has size 3, not 2/],
    ["an unknown cone", CBF.replace("Q 2", "ONENORM 2"), 18, /"ONENORM" is not supported/],
    ["an undeclared power cone", CBF.replace("Q 2", "@0:POW 2"), 18, /@0:POW is not in POWCONES/],
    ["a zero exponent", CONES.replace("8.0", "0"), 6, /not positive/],
    ["exponents that do not add up", CONES.replace("2 5", "2 6"), 11, /declares 6 exponents, but has 5/],
    [
      "more exponents than entries",
      CONES.replace("@0:POW 3", "@0:POW 1\nF 2").replace("9 3", "9 4"),
      21,
      /2 exponents/,
    ],
    ["a repeated entry", CBF.replace("2 2 3", "1 0 3"), 33, /repeated entry.*line 32/],
    ["an index out of range", CBF.replace("2 2 3", "2 3 3"), 33, /VAR index 3 is out of range/],
    ["an overflowed field", CBF.replace("2.5", "**********"), 21, /overflowed/],
    ["too few entries", CBF.replace("2 2 3\n", ""), 33, /declares 2 entries, but has 1/],
    ["too many entries", CBF.replace("2 2 3\n", "2 2 3\n2 1 1\n"), 34, /more entries/],
    ["cones that do not add up", CBF.replace("F 2", "F 1"), 11, /declares 3.*hold 2/],
    ["a cut-off last line", CBF.slice(0, -3), 42, /cut off/],
    [
      "a matrix of order 900,000,000",
      CBF.replace("PSDVAR\n1\n2", "PSDVAR\n1\n900000000"),
      7,
      /above the limit/,
    ],
    ["900,000,000 variables", CBF.replace("3 2\nL+", "900000000 2\nL+"), 9, /above the limit/],
  ])("refuses %s", (_, text, line, cause) => expectFault(() => readCbf(text), line, cause));
});

describe("writeCbf", () => {
  it("is read back as the same program", () => expect(readCbf(writeCbf(EXPECTED))).toEqual(EXPECTED));

  it("keeps exponential and power cones", () => {
    const cones = ({ constraints }) =>
      constraints.map(({ kind, exponents, forms }) => [kind, exponents, forms.map(({ scalars }) => scalars)]);
    expect(cones(readCbf(writeCbf(readCbf(CONES))))).toEqual(cones(readCbf(CONES)));
  });

  it("turns bounds into rows with constants", () => {
    const { constraints, objective } = readCbf(writeCbf(readMps(MPS)));
    expect(objective.constant).toBe(7);
    expect(constraints.map(({ form, lower, upper }) => [form.constant, lower, upper])).toEqual([
      [-4, undefined, 0],
      [-1, 0, undefined],
      [0, 0, 0],
      [-3, undefined, 0],
    ]);
  });
});
