import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { runTasks } from "../../../packages/queue/src/index.js";
import { freePort, NO_SERVER, startServer, tlsFlags, until } from "../../../packages/queue/test/server.js";
import { name, version } from "../package.json";
import { DISC, near, PROGRAM, records, SEGMENT, workspace } from "./support.js";

/** Runs until it is stopped. */
const ENDLESS = "--method lin --max-iterations 1000000000";

async function setUp(context, files, flags?) {
  const server = await startServer(context, flags);
  const elsewhere = workspace({}, context);
  return {
    ...server,
    ...workspace(files, context),
    elsewhere,
    worker: () => elsewhere.start(`worker --queue ${server.url} --workers 1`),
    has: async (kind) => (await server.redis.keys(`*:${kind}`)).length > 0,
  };
}

function addTargets({ path, write }, count) {
  mkdirSync(path("targets"));
  for (let k = 0; k < count; k++) write(`targets/${k}`, `0\n2 1 1 1 ${k / count}\n`);
}

function expectEachTargetOnce(text, count) {
  const found = records(text).map(({ job, primal }) => [Number(job.target.slice(8)), primal.distance]);
  const expected = Array.from({ length: count }, (_, k) => [k, near((1 - k / count) / Math.SQRT2)]);
  expect(found.sort((a, b) => a[0] - b[0])).toEqual(expected);
}

describe.skipIf(NO_SERVER).concurrent("batch --queue", () => {
  it("loses nothing when a worker is killed", async (context) => {
    const space = await setUp(context, { p: DISC });
    const { url, worker, json, read, redis, keys } = space;
    addTargets(space, 30);
    const { child } = worker();
    const summary = json(`batch p --target targets --out r --queue ${url}`);
    // A lock shows that it has a job.
    await until(async () => (await redis.keys("*:lock")).length > 0);
    child.kill("SIGKILL");
    worker();
    expect(await summary).toMatchObject({ statuses: { optimal: 30 } });
    expectEachTargetOnce(read("r"), 30);
    expect(await keys()).toEqual([]);
  });

  it("writes the lines and the solutions of a local run, with no shared disk", async (context) => {
    const files = { a: DISC, bad: "1\n1\nx\n", c: SEGMENT, warned: `${DISC}*INTEGER\n*1\n` };
    const { url, worker, json, read, list, keys, elsewhere } = await setUp(context, files);
    worker();
    const outcome = async (out, flags) => {
      const summary = await json(
        `batch a bad c warned absent --relax --solutions s --out ${out} ${flags}`,
        2,
      );
      const lines = records(read(out)).map(({ seconds, timings, ...line }) => line);
      const solutions = list("s")
        .filter((name) => name.endsWith(".sol"))
        .map((name) => read(`s/${name}`));
      return [summary, lines.sort((a, b) => a.id.localeCompare(b.id)), solutions];
    };
    const queued = await outcome("queued", `--queue ${url}`);
    expect(queued[0].statuses).toEqual({ optimal: 3, input_error: 2 });
    expect(queued).toEqual(await outcome("local", "--workers 1"));
    expect([await keys(), elsewhere.list()]).toEqual([[], []]);
  });

  it("collects, after a kill, what the workers did meanwhile", async (context) => {
    const space = await setUp(context, { p: DISC });
    const { url, worker, start, json, read, has, keys } = space;
    addTargets(space, 10);
    const command = `batch p --target targets --out r --queue ${url}`;
    const first = start(command);
    await until(() => has("wait"));
    first.child.kill("SIGKILL");
    const { child, ended } = worker();
    await until(async () => !(await has("wait")) && !(await has("active")));
    child.kill("SIGTERM");
    await ended;
    expect(await json(command)).toMatchObject({ resumed: 0, statuses: { optimal: 10 } });
    expect((await json(command)).resumed).toBe(10);
    expectEachTargetOnce(read("r"), 10);
    expect(await keys()).toEqual([]);
  });

  it("frees the worker at an interrupt and at the time limit", async (context) => {
    const { url, worker, start, run, has, keys } = await setUp(context, { p: DISC });
    worker();
    const { child, ended } = start(`batch p ${ENDLESS} --queue ${url}`);
    await until(() => has("active"));
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ signal: "SIGINT", stdout: "" });
    expect(await keys()).toEqual([]);
    const { code, stdout } = await run(`batch p ${ENDLESS} --time-limit 0.05 --queue ${url}`);
    expect([code, records(stdout)[0].status]).toEqual([6, "time_limit"]);
  });

  it("gives a worker no way to read or write the paths in a job", async (context) => {
    const { url, worker, elsewhere } = await setUp(context, {});
    elsewhere.write("p", DISC);
    worker();
    const job = { command: "solve", file: elsewhere.path("p"), out: "s", report: "r", solutions: "." };
    const order = { job, faults: {}, wantsSolution: true };
    const parts = { file: { digest: "disc", bytes: Buffer.from(DISC) } };
    const messages = [];
    const tasks = [{}, parts].map((each, k) => ({ id: `${k}`, order, parts: each }));
    for await (const { task, value } of runTasks(url, `${name} ${version}`, tasks))
      messages[task.id] = value.summary;
    expect(messages).toMatchObject([
      { message: expect.stringMatching(/did not come with the job/) },
      { status: "optimal" },
    ]);
    expect(elsewhere.list()).toEqual(["p"]);
  });

  it("refuses a file above the limit, and leaves it for another run", async (context) => {
    const { url, run, json, path } = await setUp(context, { p: "x\n" });
    truncateSync(path("p"), 65 * 2 ** 20);
    for (const _ of [1, 2]) {
      const { code, stderr } = await run(`batch p --out r --queue ${url}`);
      expect([code, stderr]).toEqual([2, expect.stringMatching(/p: .*limit of 64 MiB/)]);
    }
    expect(records(readFileSync(path("r"), "utf8"))).toHaveLength(1);
    expect((await json(`batch p --out r --queue ${url}`, 2)).resumed).toBe(0);
  });

  it("uses TLS and a password, from the URL or the environment, and never prints that", async (context) => {
    const password = "s3cret/1";
    const flags = (folder, port) => [...tlsFlags(folder, port), "--requirepass", password];
    const { port, folder } = await startServer(context, flags);
    const [cert, key] = [join(folder, "cert.pem"), join(folder, "key.pem")];
    const env = { SDPROJ_QUEUE_CA: cert, SDPROJ_QUEUE_CERT: cert, SDPROJ_QUEUE_KEY: key };
    const address = `127.0.0.1:${port}`;
    const url = `rediss://:${encodeURIComponent(password)}@${address}`;
    const worker = workspace({}, context, { ...env, SDPROJ_QUEUE_PASSWORD: password }).start(
      `worker --queue rediss://${address} --workers 1`,
    );
    const { run } = workspace({ p: DISC }, context, env);
    const runs = await Promise.all([
      run(`batch p --queue ${url}`),
      run(`batch p --queue rediss://:s3cret@${address}`),
      run(`batch p --queue rediss://${address}`),
      run(`batch p --queue rediss://:${password}@${address}`),
      run(`batch p --queu=${url}`),
      run(`batch p ${url}`),
      workspace({ p: DISC }, context).run(`batch p --queue ${url}`),
    ]);
    const causes = [
      /1 optimal/,
      /WRONGPASS/,
      /NOAUTH/,
      /percent-encoded/,
      /unknown option/,
      /--queue/,
      /certificate/,
    ];
    expect(runs).toMatchObject(
      causes.map((cause, k) => ({ code: k && 2, stderr: expect.stringMatching(cause) })),
    );
    expect(JSON.stringify([runs, worker.text])).not.toContain("s3cret");
  });
});

it.each(["batch p", "worker"])("`%s` says when there is no server", async (command) => {
  const port = await freePort();
  expect(await workspace({ p: DISC }).run(`${command} --queue redis://127.0.0.1:${port}`)).toMatchObject({
    code: 2,
    stderr: `sdproj: cannot use the queue at 127.0.0.1:${port}: nothing listens there\n`,
  });
});

it("says how to install the queue", async () => {
  const { path } = workspace();
  cpSync(dirname(PROGRAM), path("dist"), { recursive: true });
  mkdirSync(path("node_modules"));
  symlinkSync(join(PROGRAM, "../../node_modules/piscina"), path("node_modules/piscina"), "junction");
  const args = [path("dist/sdproj.js"), "worker", "--queue", `redis://127.0.0.1:${await freePort()}`];
  const { status, stderr } = spawnSync(process.execPath, args, { env: { ...process.env, NODE_PATH: "" } });
  expect([status, String(stderr)]).toEqual([2, expect.stringContaining("npm install @sdproj/queue")]);
});
