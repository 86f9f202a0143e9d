import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync, watch } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { Journal } from "../src/batch/journal.js";
import { planJobs, tasksOf } from "../src/batch/plan.js";
import { findAnswers } from "../src/batch/resume.js";
import { DISC, DISC_TARGET, PROGRAM, records, SEGMENT, workspace } from "./support.js";

const RELEASED = new URL("../../../scripts/release/released/70eaada/", import.meta.url);
const JOURNAL = readFileSync(new URL("journal.jsonl", RELEASED), "utf8");

it("resumes a journal of the first release, however its paths and defaults are spelled", async () => {
  const { json, read, path } = workspace();
  cpSync(RELEASED, path("in"), { recursive: true });
  symlinkSync("in", path("link"), "junction");
  const files = `./in/../in/disc.dat-s link/plan.mps ${path("in/ball.cbf")} in/plan.mps`;
  const defaults = "--tol 0.0000001 --method auto --backend wasm --run project --threads 2";
  const all = { jobs: 3, resumed: 3 };
  expect(await json(`batch ${files} --out in/journal.jsonl ${defaults}`)).toMatchObject(all);
  const args = [PROGRAM, ..."batch disc.dat-s plan.mps ball.cbf --out journal.jsonl --json".split(" ")];
  expect(JSON.parse(String(execFileSync(process.execPath, args, { cwd: path("in") })))).toMatchObject(all);
  expect(read("in/journal.jsonl")).toBe(JOURNAL);
  expect((await json("batch in/plan.mps --out in/journal.jsonl --tol 1e-6")).resumed).toBe(0);
});

it("gives a copy of a file a line of its own", async () => {
  const { json, path, write } = workspace({ p: DISC });
  mkdirSync(path("sub"));
  write("sub/p", DISC);
  await json("batch p --out sub/r");
  expect(await json("batch p sub/p --out sub/r")).toMatchObject({ jobs: 2, resumed: 1 });
});

it.each(["is edited", "is missing"])("does not take a file that %s for a while as solved", async (fate) => {
  const { path, write } = workspace({ p: DISC });
  const plan = planJobs({ files: [path("p")] }, { command: "solve" }, path("r"));
  const journal = await Journal.open(path("r"));
  const answersAfterRun = async () => {
    const { value } = await tasksOf(plan).next();
    journal.append({ id: value.id, job: value.order.job, status: "input_error", message: "" });
    write("p", DISC);
    return (await findAnswers(plan.jobs, await Journal.open(path("r")))).size;
  };
  if (fate === "is edited") write("p", SEGMENT);
  else renameSync(path("p"), path("away"));
  expect(await answersAfterRun()).toBe(0);
  expect(await answersAfterRun()).toBe(1);
});

const [FIRST, SECOND, THIRD] = JOURNAL.split(/(?<=\n)/);
const NULS = Buffer.alloc(700);
const members = (...texts) => Buffer.concat(texts.map((text) => gzipSync(text)));
const cut = members(FIRST, SECOND, THIRD).subarray(0, -100);

it.each([
  ["a byte-order mark and CRLF", "r", `\ufeff${JOURNAL.replaceAll("\n", "\r\n")}`, 3],
  ["a byte-order mark alone", "r", "\ufeff", 0],
  ["UTF-16", "r", Buffer.from(`\ufeff${JOURNAL}`, "utf16le"), 3],
  ["a tail of NULs", "r", JOURNAL + NULS, 3],
  ["NULs alone", "r", NULS, 0],
  ["NULs for a line", "r", FIRST + NULS + THIRD, 2],
  ["half a line and NULs", "r", FIRST + SECOND.slice(0, 20) + NULS, 1],
  ["no last line break", "r", JOURNAL.trimEnd(), 3],
  ["plain text under a .gz name", "r.gz", JOURNAL, 3],
  ["gzip without a last line break", "r.gz", members(JOURNAL.trimEnd()), 3],
  ["gzip and NULs", "r.gz", Buffer.concat([members(JOURNAL), NULS.subarray(0, 1)]), 3],
  ["gzip cut short", "r.gz", cut, 2],
  ["gzip cut short, and NULs", "r.gz", Buffer.concat([cut, NULS]), 2],
  ["gzip cut after a byte", "r.gz", Buffer.concat([members(FIRST), Buffer.of(0x1f)]), 1],
])("goes on with a journal that has %s", async (_, name, content, count) => {
  const { path } = workspace({ [name]: content });
  const journal = await Journal.open(path(name));
  expect(journal.entries.size).toBe(count);
  const record = { id: "new", job: { command: "solve", file: "p" }, status: "input_error", message: "" };
  journal.append(record);
  journal.append(record);
  const bytes = readFileSync(path(name));
  const text = String(name === "r" ? bytes : gunzipSync(bytes));
  const ids = records(text.replace(/^\ufeff|\0+(?=\{)/g, "")).map(({ id }) => id);
  expect([ids.length, ids.at(-1)]).toEqual([count + 1, "new"]);
});

it("does not take many lines with other breaks for one that was cut short", async () => {
  const { path, read } = workspace({ r: JOURNAL.replaceAll("\n", "\r") });
  await expect(Journal.open(path("r"))).rejects.toThrow("line 1 is not a result");
  expect(read("r")).toHaveLength(JOURNAL.length);
});

it("compresses results whose name ends in .gz, and resumes from them", async () => {
  const { json, path } = workspace({ a: DISC, b: SEGMENT });
  await json("batch a --out r.jsonl.gz");
  expect((await json("batch a b --out r.jsonl.gz")).resumed).toBe(1);
  const lines = records(String(gunzipSync(readFileSync(path("r.jsonl.gz")))));
  expect(lines.map(({ job }) => job.file)).toEqual(["a", "b"]);
});

it.each(["batch in", "batch p --target in"])("`%s` does not read its own solutions", async (command) => {
  const { json, path, write, list } = workspace({ p: DISC });
  mkdirSync(path("in"));
  const names = ["a-b.x", "c-0123456789abcdef.x"];
  for (const name of names) write(`in/${name}`, command === "batch in" ? DISC : DISC_TARGET);
  await json(`${command} --out in/r --solutions in`);
  expect(await json(`${command} --out in/r --solutions ${path("in")}`)).toMatchObject({
    jobs: 2,
    resumed: 2,
  });
  expect(list("in")).toHaveLength(5);
});

function manyTargets(count) {
  const space = workspace({ p: DISC });
  for (const folder of ["targets", "out"]) mkdirSync(space.path(folder));
  for (let k = 0; k < count; k++) space.write(`targets/${k}`, `0\n2 1 1 1 ${k / count}\n`);
  return space;
}

it("stops when its reader goes away", async () => {
  const { start, list } = manyTargets(200);
  const { child, ended } = start("batch p --target targets --solutions out --workers 1");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 141, stderr: "" });
  expect(list("out")).toHaveLength(1);
});

it("stops at an interrupt during a write, and leaves only whole solutions", async () => {
  const { start, list, path } = manyTargets(400);
  const watcher = watch(path("out"));
  const { child, ended } = start("batch p --target targets --solutions out --out r --workers 1");
  await once(watcher, "change");
  child.kill("SIGINT");
  watcher.close();
  expect((await ended).signal).toBe("SIGINT");
  expect(list("out").filter((name) => !name.endsWith(".sol"))).toEqual([]);
});
