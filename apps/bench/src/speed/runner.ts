import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Contender, Outcome } from "./contenders.js";
import { median } from "./statistics.js";

export interface Run extends Outcome {
  /** From the start of the process to its end. */
  readonly seconds: number;
  /** The peak resident size. Missing without GNU time. */
  readonly megabytes?: number;
  readonly stderr: string;
}

/** Runs solvers as processes, one at a time, in a folder of their own where no parameter file can be found. */
export class Runner {
  readonly measuresMemory = spawnSync("time", ["--version"]).status === 0;
  private readonly folder = mkdtempSync(join(tmpdir(), "sdproj-speed-"));

  /** A process is killed after `timeLimit` seconds, and has the status "time_limit". */
  constructor(
    private readonly onRun?: (line: string) => void,
    private readonly timeLimit = Number.POSITIVE_INFINITY,
  ) {}

  /** Stores a problem's file, and returns its path. */
  file(name: string, content: string | Uint8Array, extension = "dat-s"): string {
    const path = join(this.folder, `${name}.${extension}`);
    writeFileSync(path, content);
    return path;
  }

  once(contender: Contender, file: string, thorough = false): Run {
    const { folder, measuresMemory } = this;
    const usage = join(folder, "usage");
    const limit = this.timeLimit + (contender.grace ?? 0);
    // Killing GNU time would leave its child running, so there the limit is set inside it.
    const limiter = ["timeout", "--foreground", "--signal=KILL", `${limit}`];
    const prefix = measuresMemory ? ["time", "--format=%M", `--output=${usage}`, ...limiter] : [];
    const timeout = measuresMemory || limit === Infinity ? undefined : Math.ceil(1000 * limit);
    const [program, ...args] = [...prefix, ...contender.command(file, folder, thorough)];
    // Node's own settings would be timed too: extra certificates alone add a good part to its start.
    const { NODE_OPTIONS: _options, NODE_EXTRA_CA_CERTS: _certificates, ...inherited } = process.env;
    const threads = `${contender.threads}`;
    const env = {
      ...inherited,
      OPENBLAS_NUM_THREADS: threads,
      OMP_NUM_THREADS: threads,
      RAYON_NUM_THREADS: threads,
    };
    const start = performance.now();
    const { stdout, stderr, error } = spawnSync(program, args, {
      cwd: folder,
      env,
      encoding: "utf8",
      maxBuffer: Infinity,
      timeout,
      killSignal: "SIGKILL",
    });
    const seconds = (performance.now() - start) / 1000;
    const killed = seconds >= limit;
    if (error && !killed) throw error;
    const kibibytes = measuresMemory
      ? Number(readFileSync(usage, "utf8").trim().split("\n").at(-1))
      : undefined;
    const outcome = killed ? { status: "time_limit" } : contender.read(stdout);
    this.onRun?.(
      `${file.slice(folder.length + 1)}  ${contender.name}  ${seconds.toFixed(2)} s  ${outcome.status}`,
    );
    return { ...outcome, seconds, megabytes: kibibytes && (kibibytes * 1024) / 1e6, stderr };
  }

  /** Each contender's run of median time. They take turns, so that a drift in the machine's speed hits all alike. */
  race(contenders: readonly Contender[], file: string, repeats: number): Run[] {
    const rounds = Array.from({ length: repeats }, () =>
      contenders.map((contender) => this.once(contender, file)),
    );
    return contenders.map((_, index) => {
      const runs = rounds.map((round) => round[index]).sort((a, b) => a.seconds - b.seconds);
      // A crash is quick, and must not pass for speed.
      const failure = runs.find(({ status }) => status === "failed");
      if (failure) return { ...failure, seconds: Number.NaN };
      return { ...runs[(repeats - 1) >> 1], seconds: median(runs.map(({ seconds }) => seconds)) };
    });
  }

  dispose(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
