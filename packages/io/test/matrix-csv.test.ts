import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readMaskCsv, readMatrixCsv, writeMatrixCsv } from "../src/index.js";
import { anyNumber, expectFault, lines, SEEDED } from "./support.js";

const values = [
  [1, 0.5, -0.125],
  [0.5, 1, 0.9],
  [-0.125, 0.9, 1],
];
const labels = ["Gold", "Oil", "Rye"];
const BARE = lines("1,0.5,-0.125", "0.5,1,0.9", "-0.125,0.9,1");
const LABELLED = lines(",Gold,Oil,Rye", "Gold,1,0.5,-0.125", "Oil,0.5,1,0.9", "Rye,-0.125,0.9,1");

describe("readMatrixCsv", () => {
  it.each([
    ["commas", BARE],
    ["tabs", BARE.replaceAll(",", "\t")],
    ["aligned columns", BARE.replaceAll(",", "   ")],
    ["semicolons and decimal commas", BARE.replaceAll(",", ";").replaceAll(".", ",")],
    ["quoted decimal commas", BARE.replace(/(-?0)\.(\d+)/g, '"$1,$2"')],
    ["percentages", lines("100%,50%,-12.5%", "50%,100%,90%", "(12.5%),90 %,100%")],
    [
      "Fortran exponents and typeset minus signs",
      BARE.replace("0.5", "5.0D-01").replace("-0.125", "\u22120.125"),
    ],
    ["trailing minus signs and wide digits", BARE.replaceAll("-0.125", "0.125-").replace("1", "\uff11")],
    ["the lower triangle", lines("1,,", "0.5,1,", "-0.125,0.9,1")],
    ["the upper triangle", lines("1,0.5,-0.125", ",1,0.9", ",,1")],
    ["the upper triangle, packed", lines("1,0.5,-0.125", "1,0.9", "1")],
    [
      "a title, empty rows and a note",
      `Correlations,,\n,,\n${BARE.replace("\n", "\n\n")},,\nSource: made up,,\n`,
    ],
    ["a title with a number in a cell of its own", `As of,2024,\n${BARE}`],
    ["a margin and trailing delimiters", BARE.replace(/^(.+)$/gm, ",$1,")],
    [
      "comments",
      `# Source: market data\n# 3 assets, 250, 2024, daily\n${BARE.replace("\n", "\n# checked\n")}# end\n`,
    ],
    ["a comment over aligned columns", `# Source: market data\n${BARE.replaceAll(",", " ")}`],
    ["Excel's sep line", `sep=;\n${BARE.replaceAll(",", ";")}`],
  ])("reads %s", (_, text) => expect(readMatrixCsv(text)).toEqual({ values }));

  it.each([
    ["labels on both sides", LABELLED],
    ["a corner label", `Asset${LABELLED}`],
    ["no corner cell, as R writes", LABELLED.slice(1)],
    ["labels above only", `Gold,Oil,Rye\n${BARE}`],
    ["NumPy's header", `# Gold,Oil,Rye\n${BARE}`],
    ["NumPy's header and blanks", `# Gold Oil Rye\n${BARE.replaceAll(",", " ")}`],
    ["a mark in the corner", `#${LABELLED}`],
    ["labels on the right", LABELLED.replace(/^(\w*),(.*)$/gm, "$2,$1")],
    ["columns in reverse", LABELLED.replace(/.+/g, (row) => row.split(",").reverse().join())],
    ["a column of notes", LABELLED.replaceAll("\n", ",checked\n")],
    ["labels beside only", LABELLED.replace(/.*\n/, "")],
    ["a title over labels", `Correlations 2024\n\n${LABELLED}`],
    ["a labelled triangle", lines(",Gold,Oil,Rye", "Gold,1", "Oil,0.5,1", "Rye,-0.125,0.9,1")],

    ["dashes on the diagonal", LABELLED.replace(/,1\b/g, ",\u2014")],
    ["UTF-16", Buffer.from(`\ufeff${LABELLED.replaceAll(",", "\t")}`, "utf16le")],
  ])("reads %s", (_, text) =>
    expect(readMatrixCsv(text, { kind: "correlation" })).toEqual({ values, labels }),
  );

  it.each([
    [lines(",0,1", "0,1,0.5", "1,0.5,1"), ["0", "1"]],
    [lines(",2023,2024", "2023,1,0.5", "2024,0.5,1"), ["2023", "2024"]],
    [lines(",0.5,1.5", "0.5,1,0.5", "1.5,0.5,1"), ["0.5", "1.5"]],
    [lines(",NA,EU", "NA,1,0.5", "EU,0.5,1"), ["NA", "EU"]],
  ])("reads labels that look like values in %j", (text, names) => {
    expect(readMatrixCsv(text)).toEqual({
      values: [
        [1, 0.5],
        [0.5, 1],
      ],
      labels: names,
    });
  });

  it.each([
    ["an empty cell", LABELLED.replace("1,0.9", "1,"), 3, /cell D3 \(row "Oil", column "Rye"\) is empty/],
    ["an asymmetric pair", BARE.replace("0.9,1", "0.8,1"), 3, /cell B3.* is 0.8 but cell C2.* is 0.9/],
    ["a zero variance", BARE.replace("0.5,1,", "0.5,0,"), 2, /cell B2.*zero variance/],
    ["a spreadsheet's error", BARE.replace("0.5,1,", "#DIV/0!,1,"), 2, /cell A2.*not a number/],
    ...["NaN", "#DIV/0!", "#N/A", "Err:502", "None"].map((cell) => [
      `${cell} in the first cell`,
      lines(`${cell},1,0`, "1,1,1", "0,1,1"),
      1,
      /cell A1/,
    ]),
    ["a triangle without its diagonal", lines(",a,b,c", "a,", "b,0.5", "c,0.1,0.9"), 2, /cell B2.*is empty/],
    ["an empty last column", LABELLED.replace(/,[-.\d]+$/gm, ","), 2, /cell D2.*is empty/],
    [
      "stars on the first row and column",
      lines("1,.5*,.2*", ".5*,1,.9", ".2*,.9,1"),
      1,
      /cell B1.*not a number/,
    ],
    ["a column of notes", BARE.replaceAll("\n", ",checked\n"), 1, /cell D1 starts a column of text/],
    ["two matrices", `${LABELLED}\n${LABELLED}`, 6, /only one matrix/],
    ["a missing row", BARE.replace(/.*\n$/, ""), 2, /not square/],
    ["rows in another order", LABELLED.replace("Gold,Oil", "Oil,Gold"), 2, /same order/],
    ["an ambiguous number", lines("1,234\t0", "0\t1"), 1, /could be 1234 or 1.234/],
    ["an open quotation", `${BARE}"oops\n`, 4, /quotation mark/],
    ["too many rows", `1,0\n0,1${"\n".repeat(2e7)}`, undefined, /above the limit/],
    ["words alone", "a,b\nc,d\n", 1, /no numbers/],
  ])("refuses %s", (_, text, line, cause) => {
    expectFault(() => readMatrixCsv(text, { kind: "correlation" }), line, cause);
  });
});

describe("readMaskCsv", () => {
  const read = (text) => readMaskCsv(text, { values, labels }).map((row) => row.map(Number));

  it.each([
    lines("1,1,0", "1,1,0", "0,0,1"),
    lines("TRUE", "true,True", "FALSE,false,TRUE"),
    lines(",Rye,Gold,Oil", "Rye,1,0,0", "Gold,0,1,1", "Oil,0,1,1"),
  ])("reads %j", (text) =>
    expect(read(text)).toEqual([
      [1, 1, 0],
      [1, 1, 0],
      [0, 0, 1],
    ]),
  );

  it.each(["is_true", "true"])("finds the label %s", (label) => {
    const text = lines(
      `,c,${label},a`,
      "c,TRUE,FALSE,TRUE",
      `${label},FALSE,TRUE,FALSE`,
      "a,TRUE,FALSE,FALSE",
    );
    expect(readMaskCsv(text, { values, labels: ["a", label, "c"] })[0]).toEqual([false, false, true]);
  });

  it.each([
    [lines("1,0", "0,1"), 2, /mask has 2 rows.*matrix has 3/],
    [BARE, 1, /cell B1.*only 0 and 1/],
    [lines("1,,1", "0,1,0", "1,0,1"), 1, /cell B1.*is empty/],
    [lines("Gold,1", "Oil,0,1", "Tin,0,0,1"), undefined, /no row for the matrix's "Rye"/],
  ])("refuses %j", (text, line, cause) => expectFault(() => read(text), line, cause));
});

describe("writeMatrixCsv", () => {
  it("keeps labels from running as formulas, and leaves negative numbers alone", () => {
    const matrix = { values, labels: ["=1+1", "@SUM(A1)", "-x"] };
    const text = writeMatrixCsv(matrix);
    expect(text.split("\n").slice(0, 2)).toEqual([`,"'=1+1","'@SUM(A1)","'-x"`, `"'=1+1",1,0.5,-0.125`]);
    expect(readMatrixCsv(text)).toEqual(matrix);
  });

  it("is read back exactly", () => {
    const label = fc.oneof(
      fc.stringMatching(/^[=+@'"a-z][a-z,;" é|]{0,5}Z$/),
      fc.constantFrom("0", "1", "2", "0.5", "-1", "1e3", "5%", "NA", "#1", "# a", "name"),
    );
    const matrix = fc.integer({ min: 1, max: 5 }).chain((n) =>
      fc.record({
        values: fc
          .array(anyNumber, { minLength: n * n, maxLength: n * n })
          .map((all) =>
            Array.from({ length: n }, (_, i) =>
              Array.from({ length: n }, (_, j) => all[Math.min(i, j) * n + Math.max(i, j)]),
            ),
          ),
        labels: fc.option(fc.uniqueArray(label, { minLength: n, maxLength: n }), { nil: undefined }),
      }),
    );
    const property = fc.property(matrix, fc.constantFrom(",", "\t", ";"), (given, delimiter) => {
      expect(readMatrixCsv(writeMatrixCsv(given, { delimiter }))).toEqual(given);
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });
});
