import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { maxCut } from "@sdproj/fixtures";
import { writeSdpa } from "@sdproj/io";
import type { Command } from "commander";
import { plantedSize, positiveInteger } from "./arguments.js";
import { Processes } from "./queue-processes.js";
import { markdownTable } from "./table.js";

interface Options {
  readonly jobs: number;
  readonly size: number;
  readonly workers: number;
}

export function addQueueCommand(program: Command): void {
  program
    .command("queue")
    .description("Compare a batch through a local redis-server with the same batch on the local pool.")
    .option("--jobs <N>", "the number of max-cut problems", positiveInteger, 200)
    .option("--size <N>", "their order", plantedSize, 280)
    .option("--workers <N>", "workers, on either side", positiveInteger, 2)
    .action(async (options: Options) => {
      const folder = mkdtempSync(join(tmpdir(), "sdproj-bench-"));
      const processes = new Processes(folder);
      try {
        const figures = Object.entries(await measure(folder, processes, options));
        console.log(
          markdownTable(figures.map(([figure, value]) => ({ figure, value: Number(value.toPrecision(3)) }))),
        );
      } finally {
        await processes.stop();
        rmSync(folder, { recursive: true, force: true });
      }
    });
}

async function measure(
  folder: string,
  processes: Processes,
  options: Options,
): Promise<Record<string, number>> {
  const { jobs, size, workers } = options;
  mkdirSync(join(folder, "problems"));
  for (let seed = 0; seed <= jobs; seed++) {
    writeFileSync(
      join(folder, seed < jobs ? `problems/${seed}` : "single"),
      writeSdpa(maxCut({ seed, size })),
    );
  }
  const solve = async (out: string, ...flags: string[]): Promise<{ seconds: number; perJob: number }> => {
    const { seconds } = await processes.batch(["problems", "--run", "solve", "--out", out, ...flags]);
    const lines = readFileSync(join(folder, out), "utf8").trim().split("\n");
    const solved = lines.map((line) => JSON.parse(line)).filter(({ status }) => status === "optimal");
    if (solved.length !== jobs) throw new Error(`only ${solved.length} of ${jobs} jobs were solved`);
    return { seconds, perJob: solved.reduce((sum, line) => sum + line.seconds, 0) / jobs };
  };
  const local = await solve("local", "--workers", `${workers}`);

  const port = await processes.startServer();
  const url = `redis://127.0.0.1:${port}`;
  for (let k = 0; k < workers; k++) await processes.startWorker(url);
  const queued = await solve("queued", "--queue", url);

  // With no iterations the same bytes move as fast as they can, as they would for many workers.
  const rush = async (input: string): Promise<{ submitter: number; server: number }> => {
    const before = serverSeconds(port);
    const flags = ["--run", "solve", "--max-iterations", "0", "--out", `${input}.jsonl`, "--queue", url];
    const { cpuSeconds } = await processes.batch([input, ...flags]);
    return { submitter: cpuSeconds, server: serverSeconds(port) - before };
  };
  const [one, all] = [await rush("single"), await rush("problems")];
  const [submitter, server] = [all.submitter - one.submitter, all.server - one.server].map(
    (seconds) => seconds / Math.max(1, jobs - 1),
  );
  return {
    "solver seconds for a job": local.perJob,
    "seconds on the local pool": local.seconds,
    "seconds through the queue": queued.seconds,
    "throughput, queue / pool": local.seconds / queued.seconds,
    "CPU ms for a job at the submitter": 1000 * submitter,
    "CPU ms for a job at the server": 1000 * server,
    "workers that the busier of the two could feed": local.perJob / Math.max(submitter, server),
  };
}

function serverSeconds(port: number): number {
  const info = execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", `${port}`, "info", "cpu"], {
    encoding: "utf8",
  });
  return [...info.matchAll(/^used_cpu_(?:sys|user):(.*)/gm)].reduce(
    (sum, [, value]) => sum + Number(value),
    0,
  );
}
