import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { writeOutput } from "../src/files/output.js";
import { DISC, lines, PROGRAM, workspace } from "./support.js";

const n = 300;
const WIDE = lines("1", "1", -n, n, ...Array.from({ length: n }, (_, k) => `1 1 ${k + 1} ${k + 1} 1`));

describe.skipIf(process.platform === "win32")("under a shell", () => {
  const shell = (folder, script) =>
    spawnSync("sh", ["-c", `sdproj() { "$NODE" "$PROGRAM" "$@"; }; ${script}`], {
      cwd: folder,
      env: { ...process.env, NODE: process.execPath, PROGRAM },
      encoding: "utf8",
    });

  // The limit is one block, so the first write is cut short and does not fail.
  it.each(["convert p - --to json", "solve p --out -", "batch p", "project --help"])(
    "`%s` fails when only a part of its output fits",
    (command) => {
      const { path } = workspace({ p: WIDE });
      const { status, stderr } = shell(path(""), `ulimit -f 1; sdproj ${command} > f`);
      expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write to standard output")]);
    },
  );

  it("keeps the old file when the new one does not fit", () => {
    const { path, read, list } = workspace({ p: WIDE, s: "earlier" });
    const { status, stderr } = shell(path(""), "ulimit -f 1; sdproj solve p --out s");
    expect([status, stderr]).toEqual([2, expect.stringContaining("s: cannot write")]);
    expect([list(), read("s")]).toEqual([["p", "s"], "earlier"]);
  });

  it.each([
    "solve - --out p < p",
    "solve - --report p < p",
    "convert - p --to json < p",
    "solve p --out - >> p",
  ])("`%s` leaves the problem alone", (command) => {
    const { path, read } = workspace({ p: DISC });
    const { status, stderr } = shell(path(""), `sdproj ${command}`);
    expect([status, stderr, read("p")]).toEqual([2, expect.stringContaining("also uses that file"), DISC]);
  });
});

it.each(["s", "s.gz"])("writes chunks to %s, and nothing if they end in an error", async (name) => {
  const { path, list } = workspace();
  const chunks = Array.from({ length: 30_000 }, (_, k) => `é${k}\n`);
  await writeOutput(path(name), chunks);
  function* failing() {
    yield* chunks.toReversed();
    throw new RangeError("no more");
  }
  await expect(writeOutput(path(name), failing())).rejects.toThrow(RangeError);
  const bytes = readFileSync(path(name));
  expect(String(name === "s" ? bytes : gunzipSync(bytes))).toBe(chunks.join(""));
  expect(list()).toEqual([name]);
});
