import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { solve } from "@sdproj/central-path";
import { plantedVariant } from "@sdproj/fixtures";
import { writeCsdpSolution, writeSdpa } from "@sdproj/io";
import { createJsBackend } from "@sdproj/linalg";
import { createProblem } from "@sdproj/model";
import { afterAll, describe, expect, test } from "vitest";
import { DataFolder } from "../src/data-folder.js";
import { formatReport, runSuite } from "../src/run-suite.js";
import { audit } from "../src/suites/audit.js";
import { SUITES } from "../src/suites/index.js";
import { markdownTable } from "../src/table.js";

const backend = createJsBackend();
const root = mkdtempSync(join(tmpdir(), "sdproj-bench-"));
afterAll(() => rmSync(root, { recursive: true }));

const tsv = (...rows) => `${rows.map((row) => row.join("\t")).join("\n")}\n`;
const collection = (...rows) => tsv(["file", "objective", "clarabel_status", "clarabel_objective"], ...rows);
/** min X_00 + X_11 + 2 X_22 with trace 1. The least-norm optimum is diag(1/2, 1/2, 0), with y = 1. */
const trace = createProblem({ blocks: [3], C: [[1, 1, 2]], A: [[[1, 1, 1]]], b: [1] });
const infeasible = createProblem({ blocks: [2], A: [[[1, 1]]], b: [-1] });
const tiny = plantedVariant("interior", 1);
const MPS = "NAME\nROWS\n N cost\n G sum\nCOLUMNS\n a cost 1 sum 1\n b cost 1 sum 1\nRHS\n r sum 2\nENDATA\n";
const CBF =
  "VER\n1\nOBJSENSE\nMIN\nVAR\n1 1\nL+ 1\nCON\n1 1\nL+ 1\nOBJACOORD\n1\n0 1\nACOORD\n1\n0 0 1\nBCOORD\n1\n0 -3\n";

/** A data folder whose reference values are all multiplied by `skew`. */
function dataFolder(skew) {
  const answer = { ...tiny.answer, y: tiny.answer.y.map((value) => value * skew) };
  const files = {
    "known/tiny.dat-s": writeSdpa(tiny.problem),
    "known/tiny.target": writeCsdpSolution({ ...tiny.answer, ...tiny.target }, tiny.problem),
    "known/tiny.answer": writeCsdpSolution(answer, tiny.problem),
    "sdplib/trace.dat-s": writeSdpa(trace),
    "sdplib/none.dat-s": writeSdpa(infeasible),
    "sdplib/objectives.tsv": tsv(
      ["name", "published", "csdp_objective", "csdp_dimacs"],
      ["trace", -1, -skew, 1e-9],
      ["none", skew === 1 ? "dual infeasible" : "primal infeasible", "-", "-"],
    ),
    "sdplib/least-norm.tsv": tsv(
      ["name", "norm_X", "norm_y", "dimension_X", "dimension_y"],
      ["trace", Math.SQRT1_2 * skew, 1, 2 * skew, 0],
    ),
    "degenerate/waki_compact_r1.dat-s": writeSdpa(skew === 1 ? infeasible : trace),
    "netlib/sum.mps.gz": gzipSync(MPS),
    "netlib/objectives.tsv": collection(["sum.mps.gz", 2 * skew, "Solved", 2 * skew]),
    "cblib/bound.cbf": CBF,
    "cblib/missed.cbf": CBF,
    "cblib/none.cbf": CBF.replace("0 0 1", "0 0 -1"),
    "cblib/objectives.tsv": collection(
      ["bound.cbf", 3 * skew, "Solved", 3 * skew],
      // Clarabel's miss allows one of ours, and its value being so near excuses ours from being wrong.
      ["missed.cbf", 3.00001, "Solved", 3],
      ["none.cbf", "-", "PrimalInfeasible", "nan"],
    ),
    "netlib/least-norm.tsv": tsv(["name", "objective", "least_norm"], ["sum", 2 * skew, Math.SQRT2 * skew]),
    "cbf/bound.cbf": CBF,
    "cbf/objectives.tsv": tsv(["name", "continuous_objective", "has_integers"], ["bound", 3 * skew, "no"]),
    "sdpa-dialects/trace.txt": writeSdpa(trace),
    "sdpa-dialects/objectives.tsv": tsv(
      ["file", "continuous_objective", "has_integers"],
      ["trace.txt", -skew, "no"],
    ),
    "correlation/pair.csv": "1,2\n2,1\n",
    "correlation/pair-fixed.csv": "1,0\n0,1\n",
    "correlation/distances.tsv": tsv(
      ["name", "distance", "distance_with_mask"],
      ["pair", Math.SQRT2, Math.SQRT2 * skew],
    ),
  };
  const folder = join(root, String(skew));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
const [right, wrong] = [dataFolder(1), dataFolder(2)];

async function missedGoals(suite, folder, options) {
  const context = { data: new DataFolder(folder), backend, limits: {}, seed: 1, count: 3, size: 12 };
  const { rows, goals } = await runSuite(suite, context, options);
  expect(rows).not.toHaveLength(0);
  // A mean is of times, which a test cannot rely on.
  return goals.filter(({ met, mean }) => !met && mean === undefined).map(({ claim }) => claim.split(":")[0]);
}

test.each([
  ["known", ["accurate", "estimated"]],
  ["known-path", ["accurate", "estimated"]],
  ["sdplib-solve", ["objective", "named"]],
  ["sdplib-least-norm", ["norms", "dimensions"]],
  ["sdplib-project", ["objective"]],
  ["degenerate", ["infeasible"]],
  ["netlib", ["solved", "truthful"]],
  ["cblib", ["solved", "truthful"]],
  ["netlib-project", ["norm", "truthful"]],
  ["cbf", ["objective"]],
  ["sdpa-dialects", ["objective"]],
  ["correlation", ["distance"]],
])("%s passes on true reference values, and misses %j on false ones", async (name, misses) => {
  const suite = await SUITES[name]();
  expect(await missedGoals(suite, right)).toEqual([]);
  expect(await missedGoals(suite, wrong)).toEqual(misses);
});

test("the generated suites need no data", async () => {
  expect(await missedGoals(await SUITES.planted())).toEqual([]);
  expect(await missedGoals(await SUITES["planted-programs"](), undefined, { filter: /^lp-/ })).toEqual([]);
  expect(await missedGoals(await SUITES["nearcorr-cost"](), undefined, { filter: /-125$/ })).toEqual([]);
});

test("a goal is missed only past its allowance, and a fault stops nothing", async () => {
  const suite = (...runs) => ({
    goals: { most: { claim: "most", allowedMisses: 1 } },
    cases: () => runs.map((run, at) => ({ name: `case${at}`, run })),
  });
  const miss = async () => ({ cells: {}, met: { most: false } });
  const fault = () => Promise.reject(new Error("broken"));
  expect(await missedGoals(suite(miss))).toEqual([]);
  expect(await missedGoals(suite(fault, miss, miss))).toEqual(["runs", "most"]);
});

test("steps are counted by problem, and ratios are judged by their geometric mean", async () => {
  const finding = (name, ratio, ...steps) => ({
    name,
    run: async () => ({ cells: {}, met: { ratio }, steps }),
  });
  const suite = (meanAtMost) => ({
    goals: { ratio: { claim: "quick", meanAtMost } },
    cases: () => [
      finding("a", 1, "main"),
      finding("b", 4, "main", "retry", "retry"),
      finding("c", undefined),
    ],
  });
  const report = await runSuite(suite(2.1), {});
  expect(report.steps).toEqual({ main: ["a", "b"], retry: ["b"] });
  expect(report.goals[1]).toMatchObject({ problems: 2, mean: 2, met: true });
  expect(formatReport("title", report)).toMatch(/\| retry \| 1 +\| b /);
  expect((await runSuite(suite(1.9), {})).goals[1].met).toBe(false);
});

test("the audit sees through a false status", async () => {
  const [solved, refuted] = [await solve(trace, backend), await solve(infeasible, backend)];
  const truthful = (problem, result) => audit(problem, result, backend).truthful;
  expect([truthful(trace, solved), truthful(infeasible, refuted)]).toEqual([true, true]);
  expect(truthful(trace, { ...solved, y: Float64Array.of(0.5) })).toBe(false);
  expect(truthful(trace, { ...solved, status: "primal_infeasible", certificate: refuted.certificate })).toBe(
    false,
  );
  expect(truthful(infeasible, { ...refuted, status: "dual_infeasible" })).toBe(false);
});

test("a table has a column for every key, and keeps its shape whatever the cells hold", () => {
  expect(
    markdownTable([
      { name: "a|b", error: 1.234e-9 },
      { name: "c", norm: 860.01921254 },
    ]).split("\n"),
  ).toEqual([
    "| name | error  | norm       |",
    "| ---- | ------ | ---------- |",
    "| a\\|b | 1.2e-9 | -          |",
    "| c    | -      | 860.019213 |",
  ]);
});

describe("the command", () => {
  const cwd = fileURLToPath(new URL("../../..", import.meta.url));
  const check = (...args) =>
    spawnSync(process.execPath, ["--import", "tsx", "apps/bench/src/main.ts", "check", ...args], {
      cwd,
      encoding: "utf8",
    });

  test("prints Markdown and writes JSON for the problems that match", () => {
    const json = join(root, "report.json");
    const { status, stdout } = check("sdplib-solve", "--data", right, "--filter", "^tr", "--json", json);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^## sdplib-solve\n\n\| name .*\n.*\n\| trace \| optimal /);
    expect(JSON.parse(readFileSync(json, "utf8"))).toMatchObject({
      version: 1,
      backend: "wasm",
      suites: { "sdplib-solve": { rows: [{ name: "trace", status: "optimal" }] } },
    });
  });

  test("exits with 1 on a missed goal", () => {
    const { status, stdout } = check("sdplib-solve", "--data", wrong, "--backend", "js");
    expect([status, stdout]).toEqual([1, expect.stringContaining("MISSED")]);
  });

  test.each([
    [["known"], /give --data/],
    [["known", "--data", right, "--filter", "nothing"], /no problem/],
    [["unheard-of"], /Allowed choices/],
  ])("exits with 2 and the cause on bad usage (%#)", (args, cause) => {
    expect(check(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
  });
});
