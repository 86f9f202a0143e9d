import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readLp, readProblem, writeLp } from "../src/index.js";
import { anyNumber, expectFault, LP, lines, SEEDED, warningsOf } from "./support.js";

const terms = (...values) => [...values.entries()];
const EXPECTED = {
  sense: "maximize",
  objective: { constant: 7, scalars: terms(1.5, -1) },
  quadratic: [
    [0, 0, -2],
    [0, 1, 1],
    [1, 1, -4],
  ],
  scalars: [{ name: "x", lower: 0, upper: 3 }, { name: "y" }],
  matrices: [],
  constraints: [
    { kind: "linear", name: "limit", form: { scalars: terms(1, 2) }, upper: 4 },
    { kind: "linear", name: "demand", form: { scalars: terms(1) }, lower: 1 },
  ],
};
const withRow = (row) => LP.replace("demand: x >= 1", row);
const beforeEnd = (text) => LP.replace("End", `${text}\nEnd`);

describe("readLp", () => {
  it.each([
    ["CPLEX's layout", LP],
    [
      "HiGHS's",
      LP.replace("Maximize", "max").replace("Subject To", "st").replace("End", "bin\ngen\nsemi\nend"),
    ],
    ["squares as products", LP.replace(/(\w) \^ 2/g, "$1 * $1")],
    ["no blanks", LP.replace(/(?<!Subject|y(?= free)) /g, "")],
    [
      "no margin and capitals",
      LP.replace(/^ /gm, "").replace("Subject To", "SUCH THAT").replace("free", "Free"),
    ],
    ["terms over several lines", LP.replace(/ ([-+]|<= 4)/g, " \\ a note\n  $1")],
    ["a sign before the brackets", LP.replace(/\+ \[.*\]/, "- [ 2 x^2 - 2 x*y + 4 y^2 ]")],
    ["the constant first", LP.replace(" + 7", "").replace("1.5 x", "7 + 15e-1x")],
    ["other relations", LP.replace("<= 4", "=< 4").replace(">= 1", "> 1").replace("x <= 3", "3 >= x >= 0")],
    ["infinite bounds", LP.replace("y free", "-Inf <= y <= +1e30")],
    ["lazy constraints", LP.replace(" demand", "Lazy Constraints\n demand")],
  ])("reads %s", (_, text) => expect(readProblem(text)).toEqual({ format: "lp", program: EXPECTED }));

  it.each(["f[a,-1]", "y(1)", "~r_1", "e1", "end", "bin", "st", "max", "free", "\u5c0f\u9ea6"])(
    "reads a variable called %s",
    (name) => {
      const scalars = [EXPECTED.scalars[0], { name }];
      expect(readLp(LP.replace(/\by\b/g, name))).toEqual({ ...EXPECTED, scalars });
    },
  );

  it("reads Gurobi's names up to a blank", () => {
    const text = `\\ LP format - for model browsing.\n${LP.replace(/\by\b/g, "a-b:c").replace("limit", "p+q")}`;
    const { scalars, constraints } = readLp(text.replaceAll("^ 2", "^2"));
    expect([scalars[1].name, constraints[0].name]).toEqual(["a-b:c", "p+q"]);
  });

  it.each([
    ["x - y = -2", { name: "c2", form: { scalars: terms(1, -1) }, lower: -2, upper: -2 }],
    ["r: -1 <= x + y <= 2", { name: "r", form: { scalars: terms(1, 1) }, lower: -1, upper: 2 }],
    ["2: x + 3 >= 1", { name: "2", form: { constant: 3, scalars: terms(1) }, lower: 1 }],
    ["none: <= +1", { name: "none", form: { scalars: [] }, upper: 1 }],
    ["none: 0 <= 1", { name: "none", form: { scalars: [] }, upper: 1 }],
    ["bounds: 0 x >= -inf", { name: "bounds", form: { scalars: [] } }],
  ])("reads the row %j", (row, expected) => {
    expect(readLp(withRow(row)).constraints[1]).toEqual({ kind: "linear", ...expected });
  });

  it("reads an empty objective, and a file on one line", () => {
    expect(readLp(lines("Minimize", "Subject To", " x >= 1", "End")).objective.scalars).toEqual([]);
    expect(readLp("min x st r: x >= 1 end").constraints[0].lower).toBe(1);
  });

  it.each([
    ["Generals\n y", {}],
    ["Binaries\ny", { lower: 0, upper: 1 }],
    [" y >= 2\nSemi-Continuous\n y", { lower: 0 }],
    ["SOS\n s1: S1:: x:1 y:2", {}],
  ])("relaxes %j on request", (text, bounds) => {
    expect(() => readLp(beforeEnd(text))).toThrow(/--relax/);
    expect(readLp(beforeEnd(text), { relax: true }).scalars[1]).toEqual({ name: "y", ...bounds });
  });

  it.each([
    [LP.replace("x <= 3", "x <= -3"), /line 8.*lower one is still 0/],
    [LP.replace("x <= 3", "x <= 1e20"), /line 8.*HiGHS/],
    [LP.replace("Subject", "\\* constant term = -7 *\\\nSubject"), /line 4.*only in a comment/],
  ])("warns where solvers differ (%#)", (text, cause) => {
    expect(warningsOf((options) => readLp(text, options))).toEqual([expect.stringMatching(cause)]);
  });

  it.each([
    ["a quadratic constraint", withRow("q: [ x ^ 2 ] <= 1"), 6, /quadratic constraints/],
    ["an indicator", withRow("i: y = 1 -> x >= 1"), 6, /indicator/],
    ["a variable on the right", withRow("x >= 2 y\n - x >= 0"), 6, /right-hand side is one number/],
    ["a missing relation", LP.replace(" <= 4", ""), 6, /expected.*"<="/],
    ["a missing sign", LP.replace("x - y", "x y"), 3, /expected "\+"/],
    ["a product outside brackets", withRow("x * y >= 1"), 6, /outside \[ \]/],
    ["brackets that are not halved", LP.replace(" / 2", ""), 3, /"\/ 2"/],
    ["a cube", LP.replace("x ^ 2", "x ^ 3"), 3, /the power 2/],
    ["a decimal comma", LP.replace("1.5 x", "1,5x"), 3, /decimal point/],
    ["two decimal points", LP.replace("1.5 x", "1.5.2 x"), 3, /expected/],
    ["NaN", LP.replace("+ 7", "+ nan"), 3, /not a finite number/],
    ["a range that turns round", withRow("1 <= x >= 0"), 6, /a range/],
    ["a repeated row", withRow("limit: x >= 1"), 6, /also on line 5/],
    ["a repeated bound", beforeEnd(" x <= 5"), 10, /also on line 8/],
    ["general constraints", beforeEnd("General Constraints\n g: x = ABS ( y )"), 10, /not supported/],
    ["lp_solve's format", "max: 3x;\n", 1, /lp_solve/],
    ["a cut-off file", LP.slice(0, -4), 9, /cut off/],
    ["text after the end", `${LP} x >= 2\n`, 11, /nothing after End/],
  ])("refuses %s", (_, text, line, cause) => expectFault(() => readProblem(text), line, cause));
});

describe("writeLp", () => {
  it("is read back as the same program", () => {
    const value = anyNumber.filter((number) => Math.abs(number) < 1e30);
    const some = fc
      .array(value, { minLength: 12, maxLength: 12 })
      .map((all) => terms(...all).filter(([, a]) => a));
    const side = fc.oneof(
      fc.record({ lower: value }, { noNullPrototype: true }),
      fc.record({ upper: value }, { noNullPrototype: true }),
      value.map((number) => ({ lower: number, upper: number })),
    );
    const bounds = fc.oneof(side, fc.record({ lower: value, upper: value }), fc.constant({}));
    const program = fc.record({
      sense: fc.constantFrom("minimize", "maximize"),
      objective: fc.record({ constant: value, scalars: some }),
      quadratic: fc.constant(EXPECTED.quadratic),
      scalars: fc
        .array(bounds, { minLength: 12, maxLength: 12 })
        .map((all) => all.map((item, j) => ({ name: `v${j}`, ...item }))),
      matrices: fc.constant([]),
      constraints: fc
        .array(fc.tuple(some, side), { maxLength: 3 })
        .map((all) =>
          all.map(([scalars, item], i) => ({ kind: "linear", name: `r${i}`, form: { scalars }, ...item })),
        ),
    });
    fc.assert(
      fc.property(program, (given) => void expect(readLp(writeLp(given))).toEqual(given)),
      SEEDED,
    );
  });

  it("writes a range as two rows", () => {
    const rows = readLp(writeLp(readLp(withRow("r: -1 <= x + 1 <= 2")))).constraints.slice(1);
    expect(rows).toMatchObject([
      { name: "r_lo", lower: -2 },
      { name: "r_up", upper: 1 },
    ]);
  });

  it.each([
    ["x[1]", "x(1)"],
    ["2a-b", "_2a_b"],
    ["End", "_End"],
    ["inflow", "_inflow"],
  ])("writes the name %s as %s, and says so", (name, written) => {
    const program = { ...EXPECTED, objective: {}, scalars: [{ name }, { name: "y" }] };
    expect(readLp(writeLp(program)).scalars[0].name).toBe(written);
    expect(warningsOf((options) => writeLp(program, options))).toEqual([expect.stringContaining(written)]);
  });
});
