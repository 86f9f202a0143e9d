import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, closeSync, existsSync, lstatSync, openSync, statSync, symlinkSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { expect, it } from "vitest";
import { version } from "../package.json";
import { DISC, lines, PROGRAM, workspace } from "./support.js";

it("prints its version and its help", async () => {
  const { run } = workspace();
  expect(await run("--version")).toMatchObject({ code: 0, stdout: `${version}\n` });
  expect(await run("--help")).toMatchObject({ code: 0, stdout: expect.stringContaining("nearcorr") });
  expect(await run("project --help")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/--target[\s\S]*--tol/),
  });
  expect(await run("")).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("Usage") });
});

const FILES = {
  p: DISC,
  repeated: `${DISC}1 1 3 3 1\n`,
  huge: lines("1", "1", "900000000", "1"),
  large: lines(
    "1",
    "1",
    "30000",
    "1",
    "1 1 1 2 1",
    ...Array.from({ length: 29_998 }, (_, k) => `0 1 ${k + 2} ${k + 3} 1`),
  ),
  integer: `${DISC}*INTEGER\n*1\n`,
  target: "1 2\n",
  matrix: "1,0.5\n0.4,1\n",
  kept: "earlier",
};

it.each([
  ["solve repeated --out kept", /^sdproj: repeated: line 10: repeated entry.*line 9\n$/],
  ["solve huge", /huge: line 3: .*above the limit/],
  ["solve large", /large: .*needs about .* GB/],
  ["check large target", /large: .*needs about .* GB/],
  ["solve integer", /integer: line 10: .*--relax/],
  ["solve absent", /absent: cannot read: no such file/],
  ["solve .", /cannot read: it is a folder/],
  ["project p --target target --out kept", /target: line 1: expected 1 number/],
  ["nearcorr matrix --out kept", /matrix: line 2: cell A2.*not symmetric/],
  ["project p --taget t", /unknown option '--taget'[\s\S]*--target/],
  ["solv p", /unknown command[\s\S]*solve/],
  ["solve p p", /too many arguments/],
  ["solve p --tol NaN", /--tol.*between 0 and 1/],
  ["solve p --backend gpu", /wasm, js, openblas/],
  ["solve p --encoding klingon", /--encoding/],
  ["project p --lin-p 0.3", /needs --method lin/],
  ["check - -", /only one/],
  ["solve p --out p", /p: cannot write: .*choose another name/],
  ["solve p --out x --report x", /choose another name/],
  ["solve p --out absent/s", /cannot write: no such file or folder/],
  ["solve p --out kept/s", /cannot write: a part of the path is not a folder/],
  ["convert p kept", /cannot tell which format/],
  ["convert p kept --to mps", /MPS cannot hold the matrix variable/],
])("refuses `%s` with its cause, and touches no file", async (command, cause) => {
  const { run, read, list } = workspace(FILES);
  const { code, stdout, stderr } = await run(command);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([code, stdout]).toEqual([2, ""]);
  expect(Object.fromEntries(list().map((name) => [name, read(name)]))).toEqual(FILES);
});

it("warns on standard error unless it is quiet, and always in JSON", async () => {
  const { run } = workspace(FILES);
  expect((await run("solve integer --relax")).stderr).toMatch(/warning: integer: line 10: .*relaxation/);
  const { stdout, stderr } = await run("solve integer --relax --quiet --json");
  expect(stderr).toBe("");
  expect(JSON.parse(stdout).warnings).toHaveLength(1);
});

it.skipIf(process.platform === "win32")("writes through a link, and keeps the file's mode", async () => {
  const { json, path, read } = workspace(FILES);
  chmodSync(path("kept"), 0o600);
  symlinkSync("kept", path("link"));
  await json("solve p --out link");
  expect(lstatSync(path("link")).isSymbolicLink()).toBe(true);
  expect(statSync(path("kept")).mode & 0o777).toBe(0o600);
  expect(read("kept")).toContain("2 1 1 1 ");
});

it.skipIf(process.platform === "win32")("reads from one pipe and writes to another", async () => {
  const { json, path } = workspace();
  execFileSync("mkfifo", [path("in"), path("out")]);
  const [, , written] = await Promise.all([
    json("solve in --out out"),
    writeFile(path("in"), DISC),
    readFile(path("out"), "utf8"),
  ]);
  expect(written).toContain("2 1 1 1 ");
  expect(statSync(path("out")).isFIFO()).toBe(true);
});

it.each(["s", "s.gz", "-"])("writes a solution of many chunks to %s", async (out) => {
  // The least-norm x >= 0 with sum n is all ones.
  const n = 10_000;
  const entries = Array.from({ length: n }, (_, k) => `1 1 ${k + 1} ${k + 1} 1`);
  const { run, json } = workspace({ p: lines("1", "1", -n, n, ...entries) });
  const { stdout } = await run(`project p --out ${out}`);
  const again = await json(`project p --target ${out}`, 0, out === "-" ? stdout : "");
  expect(again.primal.distance).toBeCloseTo(0, 6);
});

it("stops at an interrupt, and leaves the files as they were", async () => {
  const { start, read, list } = workspace(FILES);
  const { child, ended } = start(
    "project integer --relax --out kept --method lin --max-iterations 1000000000",
  );
  // The warning comes once the file is read, just before the iterations.
  child.stderr.once("data", () => child.kill("SIGINT"));
  expect(await ended).toMatchObject({ signal: "SIGINT", stdout: "" });
  expect([list(), read("kept")]).toEqual([Object.keys(FILES).sort(), "earlier"]);
});

it.skipIf(!existsSync("/dev/full")).each(["solve p", "solve p --out -", "batch p"])(
  "fails when `%s` has no room for its output",
  (command) => {
    const { path } = workspace(FILES);
    const full = openSync("/dev/full", "w");
    const { status, stderr } = spawnSync(process.execPath, [PROGRAM, ...command.split(" ")], {
      cwd: path(""),
      stdio: ["ignore", full, "pipe"],
    });
    closeSync(full);
    expect([status, String(stderr)]).toEqual([2, expect.stringContaining("cannot write to standard output")]);
  },
);

it("says nothing when its reader goes away", async () => {
  const { child, ended } = workspace(FILES).start("solve p");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
});

it.each([
  ["convert p q.json --tol 1e-3", "--tol has no effect on convert"],
  ["solve p --backend js --threads 2", "--threads has no effect with --backend js"],
])("warns that `%s` has an idle flag", async (command, warning) => {
  expect((await workspace(FILES).json(command)).warnings).toEqual([warning]);
});
