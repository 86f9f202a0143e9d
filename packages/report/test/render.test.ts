import { createJsBackend } from "@sdproj/linalg";
import { InputError } from "@sdproj/model";
import { drawnFromValues, renderConvergence, renderFigures, renderReport } from "@sdproj/report";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";

const backend = createJsBackend();
const step = (iteration, phase = "solve", value = 10 ** -iteration) => ({
  phase,
  iteration,
  seconds: 0,
  mu: value,
  primalInfeasibility: value,
  dualInfeasibility: 0,
  gap: -value,
});
const psd = (size) => ({ kind: "psd", size });
// The eigenvalues are 3, -1 and 5.
const matrix = { name: "X", blocks: [psd(2), { kind: "diagonal", size: 1 }], values: [[1, -2, -2, 1], [5]] };
const report = {
  title: "run",
  summary: { status: "optimal" },
  history: [step(1), step(2)],
  matrices: [matrix],
};
const page = (changes = {}) => parseHTML(renderReport({ ...report, ...changes }, backend)).document;
const marks = (document, kind) => [...document.querySelectorAll(`[aria-label="${kind}"] > *`)];

describe("renderReport", () => {
  it("is a self-contained page that holds the same figures as renderFigures", () => {
    const text = renderReport(report, backend);
    expect(text).toContain(renderFigures(report, backend));
    expect(text).not.toMatch(/<script|<link|<img|\bsrc=|\bhref=|@import/);
    expect(page().querySelectorAll("svg")).toHaveLength(3);
  });

  it("keeps every name as text", () => {
    const name = '"><b id=x>&lt;';
    const document = page({
      title: `</title>${name}`,
      summary: { status: name, message: name, backend: name, primal: { status: name } },
      history: [step(1, name), step(2)],
      matrices: [{ ...matrix, name, labels: ["<b id=x>", "</svg><b>", "&amp;"] }],
    });
    expect(document.querySelector("b")).toBeNull();
    expect(document.querySelector("h1").textContent).toBe(`</title>${name}`);
    expect(marks(document, "y-axis tick label").map((label) => label.textContent)).toEqual(
      expect.arrayContaining(["<b id=x>", "</svg><b>", "&amp;"]),
    );
  });

  it("says what is known of each side", () => {
    const primal = { status: "optimal", distance: 0.871710612345, errorEstimate: 2.04e-10, dimension: 20 };
    const dual = { status: "unattained", errorEstimate: null, dimension: 0 };
    const rows = [...page({ summary: { status: "time_limit", primal, dual } }).querySelectorAll("tr")];
    expect(rows.map((row) => [...row.children].map((cell) => cell.textContent).join("|"))).toEqual([
      "|primal|dual",
      "status|optimal|unattained",
      "distance to the target|0.87171061|unknown",
      "error estimate|2e-10|unknown",
      "solution set|dimension 20|one point",
    ]);
  });

  it("shades each entry by its size and sign, and nothing outside the blocks", () => {
    const cells = marks(page(), "rect");
    expect(cells.map((cell) => Number(cell.getAttribute("fill-opacity")))).toEqual([0.2, 0.4, 0.4, 0.2, 1]);
    const [a, b, c, d, e] = cells.map((cell) => cell.getAttribute("fill"));
    expect([c, d, e]).toEqual([b, a, a]);
    expect(b).not.toBe(a);
  });

  it("plots the eigenvalues of all blocks, and leaves the matrix as it was", () => {
    const values = matrix.values.map((block) => Float64Array.from(block));
    const document = page({ matrices: [{ ...matrix, values }] });
    expect(marks(document, "dot")).toHaveLength(3);
    expect(document.body.textContent).toContain("Largest 5, smallest -1.");
    expect([...values[0]]).toEqual(matrix.values[0]);
  });

  it("stays small for a large matrix and a long run", () => {
    const n = 200;
    const values = [Float64Array.from({ length: n * n }, (_, k) => Math.cos((k % n) - Math.floor(k / n)))];
    const history = Array.from({ length: 50_000 }, (_, i) => step(i + 1, "lin", 1 / (i + 1)));
    const text = renderReport(
      { ...report, history, matrices: [{ name: "X", blocks: [psd(n)], values }] },
      backend,
    );
    expect(text).toContain("4 × 4 entries");
    expect(text.length).toBeLessThan(600_000);
  });

  it.each([0, 1, 1e-320, 1.7e308, Number.NaN, Number.POSITIVE_INFINITY])(
    "draws nothing broken for %d",
    (value) => {
      const matrices = [{ name: "X", blocks: [psd(1)], values: [[value]] }];
      const text = renderReport({ ...report, history: [step(1, "solve", value)], matrices }, backend);
      expect(text).not.toMatch(/NaN|undefined|Infinity/);
    },
  );

  it("refuses values that do not fit the blocks", () => {
    expect(() => page({ matrices: [{ ...matrix, values: [[1, 2], [3]] }] })).toThrow(InputError);
  });
});

describe("a program's solution", () => {
  const captions = (document) => [...document.querySelectorAll("figcaption")].map((node) => node.textContent);
  const drawn = (scalars, matrices) =>
    page(
      drawnFromValues(
        { scalars, matrices: Array.from({ length: matrices }, () => [1]) },
        {
          scalars: scalars.map((_, i) => ({ name: `<x${i}>` })),
          matrices: Array.from({ length: matrices }, (_, k) => ({ name: `M${k}`, size: 1 })),
        },
      ),
    );

  it("is drawn by variable", () => {
    const document = drawn([2, -1], 1);
    expect(captions(document).slice(0, -1)).toEqual([
      "Values of the scalar variables",
      "Entries of M0",
      "Eigenvalues of M0",
    ]);
    expect([...document.querySelectorAll(".bars th")].map((name) => name.textContent)).toEqual([
      "<x0>",
      "<x1>",
    ]);
  });

  it("has its matrices drawn together when they are many", () => {
    expect(captions(drawn([], 9))).toHaveLength(3);
  });

  it("keeps a lone spike among many values", () => {
    const values = Array.from({ length: 5000 }, (_, i) => (i === 1234 ? 7 : 0));
    const stems = marks(drawn(values, 0), "rule");
    expect(stems.length).toBeLessThan(1300);
    expect(stems.filter((stem) => stem.getAttribute("y1") !== stem.getAttribute("y2"))).toHaveLength(1);
  });
});

describe("renderConvergence", () => {
  it("draws four lines for each phase, even when a phase's name comes back", () => {
    const history = ["a", "a", "b", "b", "a", "a"].map((phase, i) => step(i + 1, phase));
    expect(marks(parseHTML(renderConvergence(history)).document, "line")).toHaveLength(12);
  });

  it("says so when there is nothing to draw", () => {
    expect(renderConvergence([])).toContain("no iterations");
  });
});
