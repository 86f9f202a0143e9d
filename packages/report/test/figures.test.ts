import { createJsBackend } from "@sdproj/linalg";
import { InputError } from "@sdproj/model";
import { drawnFromPoint, drawnFromRepair, drawnFromValues, renderReport } from "@sdproj/report";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";

const backend = createJsBackend();
const render = (parts) =>
  renderReport(
    { title: "run", summary: { status: "optimal" }, history: [], matrices: [], ...parts },
    backend,
  );
const page = (parts) => parseHTML(render(parts)).document;
const texts = (root, selector) => [...root.querySelectorAll(selector)].map((node) => node.textContent);
const rows = (root) =>
  [...root.querySelectorAll("tr")].map((row) => texts(row, "th, td:not(.bar)").join("|"));
const card = (document, caption) =>
  [...document.querySelectorAll("figure")].find((figure) =>
    figure.firstChild.textContent.startsWith(caption),
  );
/** Each bar's left end and width, in percent. */
const bars = (root) =>
  [...root.querySelectorAll(".bar i")].map(({ style }) => [style.left, style.width].map(Number.parseFloat));
const ticks = (root) => texts(root, '[aria-label="y-axis tick label"] > *');

const scalars = (values, target?) =>
  drawnFromValues(
    { scalars: values, matrices: [] },
    { scalars: values.map((_, j) => ({ name: `x${j}` })), matrices: [] },
    target && { scalars: target },
  );
const identity = (n) => Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => +(i === j)));

describe("the summary", () => {
  it.each(["primal_infeasible", "dual_infeasible"])("is all that a %s run shows", (status) => {
    const summary = { status, message: "The reason.", objective: 7, dimacs: [1], primal: { distance: 3 } };
    const history = [{ phase: "solve", iteration: 1, mu: 1 }];
    const document = page({ summary, history, ...scalars([1, 2]) });
    expect(texts(document, ".summary p")).toEqual([status.replace("_", " "), "The reason."]);
    expect(texts(document, "figure, tr")).toEqual([]);
  });

  it("lists a projection's steps", () => {
    expect(rows(page({ summary: { status: "optimal", steps: ["solve", "polish"] } }))).toEqual([
      "steps|solve → polish",
    ]);
  });
});

describe("values", () => {
  it("are bars from zero, with their numbers", () => {
    const document = page(scalars([3e6, -1e6, 0]));
    expect(rows(document)).toEqual(["x0|3000000", "x1|-1000000", "x2|0"]);
    expect(bars(document)).toEqual([
      [25, 75],
      [0, 25],
    ]);
  });

  it.each([0, 3e-10])("draw nothing when all are %d", (value) => {
    const document = page(scalars([value, value]));
    expect(rows(document)).toEqual(["x0|0", "x1|0"]);
    expect(bars(document)).toEqual([]);
    expect(page(scalars(Array(300).fill(value))).querySelector("svg")).toBeNull();
    const point = { X: [[value]], S: [[value]] };
    const matrices = page(drawnFromPoint(point, { blocks: [{ kind: "psd", size: 1 }] }));
    expect(card(matrices, "Entries of X").querySelector("svg")).toBeNull();
  });

  it("keep a 1 beside 1e10", () => {
    expect(rows(page(scalars([1e10, 1])))).toEqual(["x0|1e+10", "x1|1"]);
  });

  it("leave out auxiliary variables", () => {
    const program = {
      scalars: [{ name: "t", auxiliary: true }, { name: "x" }],
      matrices: [{ name: "T", size: 1, auxiliary: true }],
    };
    const document = page(drawnFromValues({ scalars: [5, 2], matrices: [[1]] }, program));
    expect(texts(document, "figcaption")).toEqual(["Values of the scalar variables"]);
    expect(rows(document)).toEqual(["x|2"]);
  });

  it("of 200,000 variables make a small page that names the largest, and the largest moves", () => {
    const values = Array.from({ length: 200_000 }, (_, j) => j);
    const text = render(
      scalars(
        values,
        values.map((j) => (j === 7 ? -1e6 : j / 2)),
      ),
    );
    expect(text.length).toBeLessThan(300_000);
    const { document } = parseHTML(text);
    expect(rows(card(document, "Largest values"))[0]).toBe("x199999|199999");
    expect(texts(card(document, "What moved"), "th[scope=row]").slice(0, 2)).toEqual(["x7", "x199999"]);
    expect(card(document, "What moved").textContent).toContain("199,999 of 200,000 moved");
  });
});

describe("what moved", () => {
  it("lists the variables that left the target, the largest move first", () => {
    const moved = card(page(scalars([1 + 1e-9, 5, 0], [1, 4, 3])), "What moved");
    expect(rows(moved)).toEqual(["|from|to|by", "x2|3|0|-3", "x1|4|5|+1"]);
  });

  it("counts rows across the blocks, and gives y the file's sign", () => {
    const blocks = [
      { kind: "diagonal", size: 1 },
      { kind: "psd", size: 2 },
    ];
    const point = { X: [[1], [2, 1, 1, 2]], S: [[0], [0, 0, 0, 0]], y: Float64Array.of(-2) };
    const target = { X: [[1], [2, 0, 0, 2]], y: Float64Array.of(-5) };
    const document = page(drawnFromPoint(point, { blocks }, { target, sign: -1 }));
    expect(rows(card(document, "What moved in X")).slice(1)).toEqual(["2, 3|0|1|+1"]);
    expect(rows(card(document, "What moved in y")).slice(1)).toEqual(["y 1|5|2|-3"]);
  });

  it("refuses a target of another size", () => {
    expect(() => render({ vectors: [{ name: "x", values: [1], target: [1, 2] }] })).toThrow(InputError);
  });
});

describe("a repaired matrix", () => {
  const primal = { status: "optimal", distance: 0.5, errorEstimate: 1e-9, dimension: 1, rank: 2 };
  const repaired = (scale, status = "optimal") => {
    const matrix = (entry) => identity(2).map((row) => row.map((one) => scale * (one || entry)));
    const given = { values: matrix(1.5), labels: ["a", "b"] };
    return page(drawnFromRepair({ status, objective: 0, primal }, given, matrix(1)));
  };

  it("is shown as numbers with the changes marked, and without the feasible set's shape", () => {
    const document = repaired(1);
    expect(rows(card(document, "The numbers"))).toEqual(["|a|b", "a|1|1was 1.5", "b|1was 1.5|1"]);
    expect(rows(document.querySelector(".summary"))).toEqual([
      "distance to the target|0.5",
      "error estimate|1e-9",
    ]);
  });

  it("has its changes marked at any scale", () => {
    expect(texts(repaired(1e-9), "mark")).toEqual(["1e-9", "1e-9"]);
  });

  it("is called nearest only when it is", () => {
    expect(repaired(1, "aborted").body.textContent).not.toContain("nearest");
  });
});

describe("a heat map's names", () => {
  const names = (labels) => {
    const blocks = [{ kind: "psd", size: labels.length }];
    return ticks(
      card(
        page({ matrices: [{ name: "G", blocks, values: [identity(labels.length).flat()], labels }] }),
        "Entries",
      ),
    );
  };

  it("stay apart when they are shortened", () => {
    const long = (years) => `US Treasury constant maturity ${years} yield, daily close`;
    const shown = names(["US Treasury 2Y", "US Treasury 5Y", long("2Y"), long("5Y"), "a", "a"]);
    expect(shown.slice(0, 2)).toEqual(["US Treasury 2Y", "US Treasury 5Y"]);
    expect(shown[2]).toContain("2Y");
    expect(shown[3]).toContain("5Y");
    expect(new Set(shown).size).toBe(6);
  });

  it.each([
    [64, 64],
    [130, 44],
  ])("are on all the cells of %d rows", (order, cells) => {
    expect(names(Array.from({ length: order }, (_, i) => `row ${i}`))).toHaveLength(cells);
  });
});

describe("the optimal set", () => {
  it("has an interval for each variable, the movable ones first", () => {
    const ranges = { fixed: [5, 5 + 1e-9], "<b>": [2, 4], up: [10, null], free: [null, null] };
    const chart = card(page({ summary: { status: "optimal", ranges } }), "Ranges");
    expect(rows(chart)).toEqual([
      "|least|greatest",
      "up|10|no bound",
      "free|no bound|no bound",
      "<b>|2|4",
      "fixed|5|5",
    ]);
    // The axis runs from -1.5 to 11.5.
    const expected = [11.5, 1.5, 0, 13, 3.5, 2, 6.5, 0].map((length) => expect.closeTo(length / 0.13, 1));
    expect(bars(chart).flat()).toEqual(expected);
    expect(chart.textContent).toContain("3 of 4 can move");
  });

  it("lists a conflict's rows and bounds", () => {
    const conflict = { rows: ["<b>demand", "supply"], bounds: ["x"] };
    const list = card(page({ summary: { status: "primal_infeasible", conflict } }), "The conflict");
    expect(texts(list, "h4, li")).toEqual(["Constraints (2)", "<b>demand", "supply", "Bounds (1)", "x"]);
  });
});
