import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readCbf, readMps, writeMps } from "../src/index.js";
import { CBF, expectFault, lines, MPS, QPS, SEEDED, warningsOf } from "./support.js";

const EXPECTED = {
  sense: "minimize",
  objective: {
    constant: 7,
    scalars: [
      [0, 1.5],
      [1, 2],
    ],
  },
  scalars: [
    { name: "WHEAT", lower: 0, upper: 3 },
    { name: "RYE", lower: 0 },
  ],
  matrices: [],
  constraints: [
    { kind: "linear", name: "LIMIT", form: { scalars: [[0, 1]] }, upper: 4 },
    { kind: "linear", name: "DEMAND", form: { scalars: [[0, 1]] }, lower: 1 },
    { kind: "linear", name: "BALANCE", form: { scalars: [[1, -1]] }, lower: 0, upper: 0 },
  ],
};
const before = (section, text) => MPS.replace(`${section}\n`, `${text}\n${section}\n`);
const INTEGER = before("RHS", "    M1 'MARKER' 'INTORG'\n    M2 'MARKER' 'INTEND'");

describe("readMps", () => {
  it.each([
    ["the fixed layout, whose objective row's RHS is minus a constant", MPS],
    ["the free layout", MPS.replace(/ +/g, " ")],
    ["blank set names", MPS.replaceAll("    RHS ", "        ").replace("BND", "   ")],
    ["comments and Fortran exponents", before("RHS", "* a note\n").replace("   1.5", "15.D-1")],
    ["a blank name that continues a column", MPS.replace("WHEAT     DEMAND", "          DEMAND")],
    ["sequence numbers", MPS.replace(/^.+$/gm, (card) => `${card.padEnd(72)}00000010`)],
    ["no-break spaces for blanks", MPS.replaceAll(" ", "\u00a0")],
    ["its name on a line of its own", MPS.replace("NAME ", "NAME\n")],
    ["a last number that runs past the card", MPS.replace("  1.0\n", `  0.${"0".repeat(20)}1e21\n`)],
    ["a second free row, which it drops", before("COLUMNS", " N  SPARE")],
  ])("reads %s", (_, text) => expect(readMps(text)).toEqual(EXPECTED));

  it("reads blanks inside names by the fixed columns", () => {
    const { scalars, constraints } = readMps(MPS.replaceAll("WHEAT", "WH  1").replaceAll("LIMIT", "L 1 2"));
    expect(scalars[0]).toEqual({ name: "WH  1", lower: 0, upper: 3 });
    expect(constraints[0]).toEqual({ ...EXPECTED.constraints[0], name: "L 1 2" });
  });

  it.each(["name", "OBJSENSE", "rhs", "X\u3000Y", "X\u00a0Y"])(
    "reads a column called %j in the margin",
    (name) => {
      const text = MPS.replace(/^ +/gm, "").replace(/ +/g, " ").replaceAll("RYE", name);
      expect(readMps(text)).toEqual({ ...EXPECTED, scalars: [EXPECTED.scalars[0], { name, lower: 0 }] });
    },
  );

  it("lets the fixed columns decide between a set and a column", () => {
    const text = before("ENDATA", " FR           1                    0").replaceAll("WHEAT", "0    ");
    expect(readMps(text.replace("RYE", "1  ").replace("BND", "   ")).scalars).toEqual([
      { name: "0", lower: 0, upper: 3 },
      { name: "1" },
    ]);
  });

  it("reads an indented sense", () => {
    expect(readMps(before("ROWS", "OBJSENSE MAX").replace(/^/gm, " ")).sense).toBe("maximize");
  });

  it("takes the sense from PuLP's comment, and says so, unless the file states one", () => {
    const text = `*SENSE:Maximize\n${MPS}`;
    expect(readMps(text).sense).toBe("maximize");
    expect(warningsOf((options) => readMps(text, options))).toEqual([
      expect.stringMatching(/line 1.*ignore/),
    ]);
    expect(readMps(text.replace("ROWS", "OBJSENSE MIN\nROWS")).sense).toBe("minimize");
  });

  it.each([
    ["", { lower: 0, upper: 1 }],
    [" LO BND RYE 2", { lower: 2 }],
    [" PL BND RYE", { lower: 0 }],
  ])("bounds a marked column with %j", (bound, bounds) => {
    const marked = before("ENDATA", bound).replace(
      /^ +RYE.*/m,
      " M 'MARKER' 'INTORG'\n$&\n M 'MARKER' 'INTEND'",
    );
    const { scalars } = readMps(marked.replace("RHS\n", " OATS COST 1\nRHS\n"), { relax: true });
    expect(scalars.slice(1)).toEqual([
      { name: "RYE", ...bounds },
      { name: "OATS", lower: 0 },
    ]);
  });

  it("warns of a bound that only some solvers take as infinite", () => {
    const text = MPS.replace(" 3.0", "1e20");
    expect(readMps(text).scalars[0].upper).toBe(1e20);
    expect(warningsOf((options) => readMps(text, options))).toEqual([
      expect.stringMatching(/line 15.*HiGHS/),
    ]);
  });

  it.each(["OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"])("reads %j", (text) => {
    expect(readMps(before("ROWS", text))).toEqual({ ...EXPECTED, sense: "maximize" });
  });

  it.each([
    ["LIMIT -1.5", 0, 2.5, 4],
    ["DEMAND -2", 1, 1, 3],
    ["BALANCE 2", 2, 0, 2],
    ["BALANCE -2", 2, -2, 0],
  ])("reads the range %s", (range, row, lower, upper) => {
    expect(readMps(before("BOUNDS", `RANGES\n R ${range}`)).constraints[row]).toMatchObject({ lower, upper });
  });

  it.each([
    ["LO BND RYE -1", { lower: -1 }],
    ["FX BND RYE 2", { lower: 2, upper: 2 }],
    ["FR BND RYE", {}],
    ["MI BND RYE", {}],
    ["PL BND RYE", { lower: 0 }],
    ["UP BND RYE 1e30", { lower: 0 }],
    ["UP BND RYE -1", { upper: -1 }],
    ["BV BND RYE", { lower: 0, upper: 1 }],
    ["SI BND RYE 5\n LO BND RYE 2", { lower: 0, upper: 5 }],
    ["SC BND RYE 5\n LO BND RYE 2", { lower: 0, upper: 5 }],
  ])("reads the bound %j", (bound, bounds) => {
    expect(readMps(before("ENDATA", ` ${bound}`), { relax: true }).scalars[1]).toEqual({
      name: "RYE",
      ...bounds,
    });
  });

  it.each([
    "QUADOBJ\n WHEAT WHEAT 2 RYE -1\n RYE RYE 4",
    "QSECTION COST\n WHEAT WHEAT 2\n RYE WHEAT -1\n RYE RYE 4",
    "QMATRIX\n WHEAT WHEAT 2\n WHEAT RYE -1\n RYE WHEAT -1\n RYE RYE 4",
  ])("reads the quadratic objective %j", (text) => {
    const Q = [0, 0, 0];
    for (const [i, j, value] of readMps(before("ENDATA", text)).quadratic) Q[i + j] += value;
    expect(Q).toEqual([2, -1, 4]);
  });

  it("warns of a negative upper bound, on which solvers disagree", () => {
    expect(warningsOf((options) => readMps(before("ENDATA", " UP BND RYE -1"), options))).toEqual([
      expect.stringMatching(/line 16.*unbounded below/),
    ]);
  });

  it("relaxes integer markers on request", () => expect(readMps(INTEGER, { relax: true })).toEqual(EXPECTED));

  it.each([
    ["integer markers", INTEGER, 11, /INTORG.*--relax/],
    ["a binary bound", before("ENDATA", " BV BND RYE"), 16, /integer bound type BV/],
    ["a quadratic constraint", before("ENDATA", "QSECTION LIMIT\n RYE RYE 1"), 16, /quadratic constraint/],
    ["a repeated entry", before("RHS", " WHEAT LIMIT 2"), 11, /repeated entry.*also on line 8/],
    ["a quadratic objective after the end", `${MPS}\nQMATRIX\n`, 18, /follows ENDATA/],
    [
      "both triangles in QUADOBJ",
      QPS.replace("ENDATA", " WHEAT RYE -1\nENDATA"),
      20,
      /one triangle.*line 18/,
    ],
    ["one triangle in QMATRIX", QPS.replace("QUADOBJ", "QMATRIX"), 18, /not its mirror image/],
    ["an asymmetric QMATRIX", before("ENDATA", "QMATRIX\n RYE WHEAT 1\n WHEAT RYE 2"), 18, /not symmetric/],
    ["two quadratic objectives", QPS.replace("ENDATA", "QMATRIX\nENDATA"), 20, /also on line 16/],
    ["an unknown column in QUADOBJ", QPS.replace("RYE RYE", "RYE OATS"), 19, /"OATS" is not in COLUMNS/],
    ["a stray line under NAME", before("ROWS", " MAX"), 2, /unexpected "MAX"/],
    ["a repeated row", before("COLUMNS", " L LIMIT"), 7, /also on line 4/],
    ["an unknown row", before("RHS", " RYE NOWHERE 2"), 11, /"NOWHERE" is not in ROWS/],
    ["an unknown column", before("ENDATA", " UP BND OATS 1"), 16, /"OATS" is not in COLUMNS/],
    ["an overflowed field", MPS.replace("       1.5", "**********"), 8, /overflowed/],
    ["a second right-hand side", before("BOUNDS", " OTHER BALANCE 1"), 14, /second set/],
    ["a cut-off file", MPS.slice(0, -10), 15, /cut off/],
  ])("refuses %s", (_, text, line, cause) => expectFault(() => readMps(text), line, cause));
});

describe("writeMps", () => {
  it("is read back as the same program", () => {
    const value = fc.integer({ min: -40, max: 40 }).map((k) => k / 8);
    const bounds = fc
      .tuple(value, fc.nat(3), fc.boolean(), fc.boolean())
      .map(([lower, width, below, above]) => ({
        ...(below && { lower }),
        ...(above && { upper: lower + width }),
      }));
    const terms = fc
      .tuple(value, value, value)
      .map((row) => [...row.entries()].filter((term) => term[1] !== 0));
    const program = fc.record({
      sense: fc.constantFrom("minimize", "maximize"),
      objective: fc.record({ constant: value, scalars: terms }),
      scalars: fc
        .tuple(bounds, bounds, bounds)
        .map((all) => all.map((item, j) => ({ name: `v${j}`, ...item }))),
      matrices: fc.constant([]),
      constraints: fc
        .array(
          fc.tuple(
            terms,
            bounds.filter((item) => Object.keys(item).length > 0),
          ),
        )
        .map((all) =>
          all.map(([scalars, item], i) => ({ kind: "linear", name: `r${i}`, form: { scalars }, ...item })),
        ),
    });
    fc.assert(
      fc.property(program, (given) => void expect(readMps(writeMps(given))).toEqual(given)),
      SEEDED,
    );
  });

  it("keeps names apart when it takes out their blanks", () => {
    const scalars = [{ name: "a b" }, { name: "a_b" }];
    expect(readMps(writeMps({ ...EXPECTED, scalars })).scalars).toEqual([{ name: "a_b_0" }, { name: "a_b" }]);
  });

  it("adds up the quadratic terms in one triangle", () => {
    const quadratic = [
      [1, 0, 1],
      [1, 1, 4],
      [0, 1, -2],
      [0, 0, 2],
    ];
    expect(readMps(writeMps({ ...EXPECTED, quadratic }))).toEqual(readMps(QPS));
  });

  it.each([
    [-1e20, 2.5],
    [2.5, 1e20],
    [1e-9, 0.3],
  ])("keeps the range from %d to %d", (lower, upper) => {
    const constraints = [{ ...EXPECTED.constraints[0], lower, upper }];
    expect(readMps(writeMps({ ...EXPECTED, constraints })).constraints).toEqual(constraints);
  });

  it("gives no set the name of a row or a column", () => {
    const text = writeMps(readMps(MPS.replaceAll("WHEAT", "BND  ").replaceAll("LIMIT", "RHS  ")));
    expect(text).toContain(lines(" RHS_ RHS 4", " RHS_ DEMAND 1", "BOUNDS", " UP BND_ BND 3"));
  });

  it.each([
    [{}, []],
    [{ sense: "maximize" }, [/CLP ignores/]],
    [{ objective: { constant: 1 } }, [/opposite sign/]],
    [{ scalars: [{ name: "a", upper: 1e20 }, { name: "name" }] }, [/1e20/, /written as "_name"/]],
    [{ scalars: [{ name: "a" }, { name: "b", auxiliary: true }] }, [/auxiliary.*"b"/]],
  ])("warns where readers will differ on %j", (change, causes) => {
    const warnings = warningsOf((options) => writeMps({ ...EXPECTED, objective: {}, ...change }, options));
    expect(warnings).toEqual(causes.map((cause) => expect.stringMatching(cause)));
  });

  it("refuses cones", () =>
    expectFault(() => writeMps(readCbf(CBF)), undefined, /MPS cannot hold the matrix variable "X0"/));
});
