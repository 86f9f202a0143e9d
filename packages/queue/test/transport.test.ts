import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { runTasks, startWorker } from "../src/index.js";
import { LIMITS, LOCK_DURATION } from "../src/protocol.js";
import { parseUrl } from "../src/server.js";
import { freePort, NO_SERVER, startServer, until } from "./server.js";

const PUPPET = fileURLToPath(new URL("puppet.mjs", import.meta.url));

const task = (name, order = {}, parts = {}) => ({ id: name, order: { name, ...order }, parts });
const shared = (size) => ({ shared: { digest: `${size}`, bytes: new Uint8Array(size) } });
const many = (count, ...rest) => Array.from({ length: count }, (_, k) => task(`${k}`, ...rest));
const answers = (tasks, size = 0) => tasks.map(({ id }) => `${id}:${size}`).sort();

async function setUp(context, flags?) {
  const server = await startServer(context, flags);
  const log = join(server.folder, "log");
  writeFileSync(log, "");
  const runners = { puppet: { path: PUPPET, settings: { log } } };
  const starts = (name) => [...readFileSync(log, "utf8").matchAll(new RegExp(`^${name} (\\d+)$`, "gm"))];
  return {
    ...server,
    /** The processes in which a task was started. */
    pidsOf: (name) => starts(name).map(([, pid]) => Number(pid)),
    async worker(options = {}) {
      const worker = await startWorker(server.url, { workers: 1, runners, ...options });
      context.onTestFinished(worker.close);
      return worker;
    },
    workerProcess(workers) {
      const script = `(await import("${new URL("../dist/index.js", import.meta.url)}"))
        .startWorker("${server.url}", ${JSON.stringify({ workers, runners })})`;
      const child = spawn(process.execPath, ["--input-type=module", "--eval", script], { stdio: "inherit" });
      context.onTestFinished(() => void child.kill("SIGKILL"));
      return child;
    },
    async run(tasks, options = {}, onEach = async (_count) => {}) {
      const all = [];
      for await (const outcome of runTasks(server.url, "puppet", tasks, options)) {
        await onEach(all.push(outcome.value ?? outcome.error));
      }
      return all.sort();
    },
  };
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe.skipIf(NO_SERVER).concurrent("a batch", () => {
  it("keeps the lock of a job that outlasts it", async (context) => {
    const { worker, run, pidsOf } = await setUp(context);
    await worker({ workers: 2 });
    expect(await run([task("long", { sleep: LOCK_DURATION + 3000 })])).toEqual(["long:0"]);
    expect(pidsOf("long")).toHaveLength(1);
  });

  it("fails alone the job that is running whenever a worker dies", async (context) => {
    const { workerProcess, run, pidsOf, redis, keys } = await setUp(context);
    const tasks = [task("guilty", { sleep: 600_000 }), task("beside", { sleep: 2000 }), task("later")];
    const outcome = run(tasks);
    for (const tries of [1, 2, 3]) {
      const child = workerProcess(2);
      await until(() => pidsOf("guilty").length === tries);
      child.kill("SIGKILL");
      await once(child, "exit");
      // As if their time had run out.
      await redis.del(await redis.keys("*:lock"));
      await until(async () => (await redis.keys("*:active")).length === 0);
    }
    workerProcess(2);
    expect(await outcome).toEqual(["3 workers died while they ran this job", "beside:0", "later:0"]);
    expect(await keys()).toEqual([]);
  });

  it("fails alone, after three tries, a job that ends its process", async (context) => {
    const { worker, run, pidsOf } = await setUp(context);
    await worker();
    const outcomes = await run([task("bad", { dies: true }), ...many(3)]);
    expect(outcomes).toEqual([...answers(many(3)), expect.stringMatching(/try 3 of 3.*SIGKILL/)]);
    expect(pidsOf("bad")).toHaveLength(3);
  });

  it.for(["yes", "no"])("outlives a server that is killed, with appendonly %s", async (mode, context) => {
    const { worker, run, kill, start, keys } = await setUp(context, () => ["--appendonly", mode]);
    await worker();
    const notices = [];
    const tasks = many(12, { sleep: 30 }, shared(100));
    const outcomes = await run(tasks, { onNotice: (text) => notices.push(text) }, async (count) => {
      if (count === 3) await kill().then(start);
    });
    expect(outcomes).toEqual(answers(tasks, 100));
    expect(notices.slice(0, 2)).toEqual([expect.stringMatching(/^lost/), expect.stringMatching(/is back$/)]);
    expect(await keys()).toEqual([]);
  });

  it("sends a part again if the server has dropped it", async (context) => {
    const { worker, run, redis } = await setUp(context);
    const outcome = run(many(2, {}, shared(7)));
    await until(async () => (await redis.keys("*:wait")).length > 0);
    await redis.del(await redis.keys("*:parts"));
    await worker();
    expect(await outcome).toEqual(answers(many(2), 7));
  });

  it("stops its running jobs when it is aborted, and leaves no keys", async (context) => {
    const { worker, run, pidsOf, keys } = await setUp(context);
    await worker();
    const controller = new AbortController();
    const outcome = run(many(5, { sleep: 600_000 }), { signal: controller.signal });
    await until(() => pidsOf("0").length > 0);
    controller.abort(new Error("enough"));
    await expect(outcome).rejects.toThrow("enough");
    await until(() => !isAlive(pidsOf("0")[0]));
    expect(await run([task("next")])).toEqual(["next:0"]);
    expect([await keys(), pidsOf("1")]).toEqual([[], []]);
  });

  it("gets back at once the job of a worker that closes", async (context) => {
    const { worker, run, pidsOf, redis } = await setUp(context);
    const first = await worker();
    const outcome = run([task("a", { sleep: 1500 })]);
    await until(() => pidsOf("a").length > 0);
    await first.close();
    expect(await redis.keys("*:active")).toEqual([]);
    await worker();
    expect(await outcome).toEqual(["a:0"]);
  });

  it("does not mix with another that has the same ids", async (context) => {
    const { worker, run, keys } = await setUp(context);
    await worker({ workers: 2 });
    const outcomes = await Promise.all([1, 2].map((size) => run(many(20, {}, shared(size)))));
    expect(outcomes).toEqual([1, 2].map((size) => answers(many(20), size)));
    expect(await keys()).toEqual([]);
  });

  it("moves a shared part once each way, through more jobs than the server holds at a time", async (context) => {
    const { worker, run, redis } = await setUp(context);
    await worker();
    const size = 2 ** 24;
    const tasks = many(1100, {}, shared(size));
    expect(await run(tasks)).toEqual(answers(tasks, size));
    const stats = await redis.info("stats");
    for (const way of ["input", "output"]) {
      expect(Math.floor(Number(new RegExp(`total_net_${way}_bytes:(\\d+)`).exec(stats)[1]) / size)).toBe(1);
    }
  });

  it("refuses a job above the limit, with no worker", async (context) => {
    const { run } = await setUp(context);
    const refusal = "the job has 65 MiB, above the queue's limit of 64 MiB";
    expect(await run([task("large", {}, shared(LIMITS.job))])).toEqual([refusal]);
  });

  it("hears of a worker of another version, and waits for one of its own", async (context) => {
    const { worker, run } = await setUp(context);
    const [theirs, ours] = [[], []];
    await worker({ runners: { "puppet 2": { path: PUPPET } }, onNotice: (text) => theirs.push(text) });
    const outcome = run(many(1), { onNotice: (text) => ours.push(text) });
    await until(() => ours.length === 2);
    expect(theirs).toEqual([expect.stringMatching(/another version: it runs puppet 2.*needs puppet$/)]);
    expect(ours).toEqual([theirs[0], expect.stringContaining("waiting for a free worker")]);
    await worker();
    expect(await outcome).toEqual(["0:0"]);
  });

  it("is removed when its submitter has been away for a day", async (context) => {
    const { worker, redis, keys } = await setUp(context);
    const seenAt = Date.now() - 25 * 3600 * 1000;
    await redis.hset("sdproj:batches", "old", JSON.stringify({ version: 1, runner: "puppet", seenAt }));
    await redis.hset("sdproj:old:parts", "digest", "bytes");
    await worker();
    await until(async () => (await keys()).length === 0);
  });
});

describe.concurrent("a server", () => {
  it("that is not there is an error", async () => {
    const port = await freePort();
    const message = `cannot use the queue at 127.0.0.1:${port}: nothing listens there`;
    await expect(startWorker(`redis://127.0.0.1:${port}`)).rejects.toMatchObject({
      name: "InputError",
      message,
    });
  });

  it("that says nothing is an error", async ({ onTestFinished }) => {
    const mute = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
    onTestFinished(() => void mute.close());
    await once(mute, "listening");
    const url = `redis://127.0.0.1:${mute.address().port}`;
    await expect(runTasks(url, "puppet", []).next()).rejects.toThrow("does not answer");
  });

  it("is named by a URL", () => {
    const env = { SDPROJ_QUEUE_PASSWORD: "other" };
    expect(parseUrl("redis://me:p%40ss@[::1]:7/2", env)).toEqual({
      host: "::1",
      port: 7,
      db: 2,
      username: "me",
      password: "p@ss",
    });
    expect(parseUrl("rediss://queue.example", env)).toMatchObject({
      password: "other",
      tls: { servername: "queue.example" },
    });
    for (const text of [
      "",
      "host:7",
      "redis://",
      "http://h",
      "redis://:secret/1@h",
      "redis://h?password=secret",
    ]) {
      expect(() => parseUrl(text, {})).toThrow(/^(?!.*secret)the queue's URL must be/);
    }
  });
});
