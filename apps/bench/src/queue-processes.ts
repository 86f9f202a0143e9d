import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { type AddressInfo, createServer } from "node:net";
import { dirname, join } from "node:path";
import { InputError } from "@sdproj/model";

const PROGRAM = join(
  dirname(createRequire(import.meta.url).resolve("@sdproj/cli/package.json")),
  "dist/sdproj.js",
);
/** Makes a process end its standard error with the microseconds of CPU time that it took. */
const REPORT_CPU =
  "data:text/javascript,process.on('exit', () => console.error(process.cpuUsage().user + process.cpuUsage().system))";

/** The programs of the queue's benchmark, in one folder. */
export class Processes {
  private readonly children: ChildProcess[] = [];

  constructor(private readonly folder: string) {}

  /** Returns the port. It logs every write, as a server that is to survive a restart does. */
  async startServer(): Promise<number> {
    const listener = createServer().listen(0, "127.0.0.1");
    await once(listener, "listening");
    const { port } = listener.address() as AddressInfo;
    await once(listener.close(), "close");
    const flags = ["--port", `${port}`, "--bind", "127.0.0.1", "--save", "", "--appendonly", "yes"];
    await this.start("redis-server", flags, /ready to accept connections/i);
    return port;
  }

  startWorker(url: string): Promise<void> {
    return this.start(process.execPath, [PROGRAM, "worker", "--queue", url, "--workers", "1"], /ready/);
  }

  /** Runs `sdproj batch` to its end. */
  async batch(args: string[]): Promise<{ seconds: number; cpuSeconds: number }> {
    const started = performance.now();
    const child = spawn(process.execPath, ["--import", REPORT_CPU, PROGRAM, "batch", ...args], {
      cwd: this.folder,
      stdio: ["ignore", "ignore", "pipe"],
    });
    this.children.push(child);
    const [text, [code]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    if (code === 1 || code === 2) throw new Error(text.join(""));
    const cpuSeconds = Number(text.join("").trim().split("\n").at(-1)) / 1e6;
    return { seconds: (performance.now() - started) / 1000, cpuSeconds };
  }

  async stop(): Promise<void> {
    for (const child of this.children.reverse()) if (child.kill()) await once(child, "exit");
  }

  private start(command: string, args: string[], ready: RegExp): Promise<void> {
    return new Promise((resolve, reject) => {
      const child = spawn(command, args, { cwd: this.folder });
      child.on("spawn", () => this.children.push(child));
      let log = "";
      for (const stream of [child.stdout, child.stderr]) {
        stream.on("data", (text) => {
          log += text;
          if (ready.test(log)) resolve();
        });
      }
      child.on("error", () => reject(new InputError(`${command} is not installed`)));
      child.on("exit", () => reject(new Error(log)));
    });
  }
}
