import { appendFileSync, mkdirSync, watch } from "node:fs";
import { expect, it } from "vitest";
import { DISC, near, records, SEGMENT, workspace } from "./support.js";

const byFile = (text) => Object.fromEntries(records(text).map((record) => [record.job.file, record]));

it("goes on past a failure, and repeats only the jobs whose files or settings changed", async () => {
  const { json, read, write } = workspace({ a: DISC, bad: "1\n1\nx\n", c: SEGMENT });
  const command = "batch a bad c a absent --out r --workers 2";
  expect(await json(command, 2)).toMatchObject({
    jobs: 4,
    resumed: 0,
    statuses: { optimal: 2, input_error: 2 },
  });
  const first = read("r");
  expect(byFile(first)).toMatchObject({
    a: { format: "sdproj-batch", version: 1, objective: near(2), primal: { dimension: 2 } },
    bad: { status: "input_error", message: expect.stringContaining("bad: line 3") },
    c: { objective: near(12) },
  });
  expect((await json(command, 2)).resumed).toBe(4);
  expect(read("r")).toBe(first);

  write("bad", DISC);
  expect(await json("batch a bad --out r")).toMatchObject({ resumed: 1, statuses: { optimal: 2 } });
  expect((await json("batch a --out r --run solve")).resumed).toBe(0);
});

it("resumes after a kill, with each target's result exactly once", async () => {
  const { start, json, read, write, path } = workspace({ p: DISC, r: "" });
  const count = 60;
  mkdirSync(path("targets"));
  for (let k = 0; k < count; k++) write(`targets/${k}`, `0\n2 1 1 1 ${k / count}\n`);
  const command = "batch p --target targets --out r --solutions out --workers 2";

  const { child, ended } = start(command);
  const watcher = watch(path("r"), () => child.kill("SIGKILL"));
  await ended;
  watcher.close();
  const done = records(read("r")).length;
  expect(done).toBeLessThan(count);
  appendFileSync(path("r"), read("r").slice(0, 70));

  expect(await json(command)).toMatchObject({ jobs: count, resumed: done, statuses: { optimal: count } });
  const all = records(read("r"));
  const index = ({ job }) => Number(job.target.slice("targets/".length));
  expect(all.map(index).sort((a, b) => a - b)).toEqual([...Array(count).keys()]);
  for (const record of all) {
    const q = index(record) / count;
    expect(record.primal.distance).toEqual(near((1 - q) / Math.SQRT2));
    expect(Number(/^2 1 1 1 (.*)$/m.exec(read(record.solution))[1])).toEqual(near((1 + q) / 2));
  }
});

it("solves a program once for all its targets, and names each projection's steps", async () => {
  const files = { p: SEGMENT, "s.csv": "a,2\nb,1\n", "t.csv": "a,1\nb,2\n" };
  const { run, json } = workspace(files);
  const [, second] = records((await run("batch p --target s.csv t.csv --workers 1")).stdout);
  const alone = await json("project p --target t.csv");
  expect(second).toMatchObject({ status: "optimal", primal: { distance: near(Math.SQRT1_2) } });
  expect(second.steps.length).toBeGreaterThan(0);
  expect(second.iterations).toBeLessThan(alone.iterations);
});

it("runs a job again when its solution is asked for", async () => {
  const { json, list } = workspace({ p: DISC });
  await json("batch p --out r");
  expect((await json("batch p --out r --solutions out")).resumed).toBe(0);
  expect(list("out")).toHaveLength(1);
  expect((await json("batch p --out r --solutions ./out/")).resumed).toBe(1);
});

it("writes to standard output without --out", async () => {
  const { code, stdout } = await workspace({ m: "1,2\n2,1\n" }).run("batch m --run nearcorr");
  expect([code, byFile(stdout).m.primal.distance]).toEqual([0, near(Math.SQRT2)]);
});

it.each([
  ["notes\n", "", /line 1 is not a result/],
  ["notes with no line break", "", /line 1 is not a result/],
  ["", "--run nearcorr --relax", /--relax does not apply to nearcorr/],
  ["", "--solutions p", /p: cannot write: a file stands/],
  ["", "--run solve --only dual", /--only does not apply to solve/],
])("leaves alone a file that holds %j", async (r, flags, cause) => {
  const { run, read } = workspace({ p: DISC, r });
  expect(await run(`batch p --out r ${flags}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(cause),
  });
  expect(read("r")).toBe(r);
});
