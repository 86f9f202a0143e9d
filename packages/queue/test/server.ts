import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { vi } from "vitest";

const COMMAND = ["redis-server", "valkey-server"].find((name) => !spawnSync(name, ["--version"]).error);

/** In CI, a missing server fails the tests instead. */
export const NO_SERVER = !COMMAND && !process.env.CI;
if (NO_SERVER)
  console.warn("The queue's tests are skipped: install redis-server or valkey-server to run them.");

/** A local port that was ours a moment ago, and is closed now. */
export async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await new Promise((resolve) => listener.close(resolve));
  return port;
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

/** A server of the test's own, with its files in `folder`. `flags` may use that folder and the port. */
export async function startServer({ onTestFinished }, flags = (_folder, _port) => []) {
  const folder = mkdtempSync(join(tmpdir(), "sdproj-queue-"));
  const port = await freePort();
  const args = [
    "--port",
    `${port}`,
    "--bind",
    "127.0.0.1",
    "--dir",
    folder,
    "--save",
    "",
    ...flags(folder, port),
  ];
  let child: ChildProcess;
  const start = () =>
    new Promise((resolve, reject) => {
      let log = "";
      child = spawn(COMMAND ?? "redis-server", args).on("error", reject);
      child.on("exit", () => reject(new Error(log)));
      child.stdout.on("data", (text) => {
        log += text;
        if (/ready to accept connections/i.test(log)) resolve(undefined);
      });
    });
  const kill = async () => {
    if (child.kill("SIGKILL")) await once(child, "exit");
  };
  await start();
  const redis = new Redis({ host: "127.0.0.1", port, lazyConnect: true, disconnectTimeout: 0 }).on(
    "error",
    () => {},
  );
  onTestFinished(async () => {
    redis.disconnect();
    await kill();
    rmSync(folder, { recursive: true, force: true });
  });
  return { url: `redis://127.0.0.1:${port}`, port, folder, redis, start, kill, keys: () => redis.keys("*") };
}

/** Flags for a server that takes only TLS, and asks clients for its own certificate. */
export function tlsFlags(folder, port) {
  const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test";
  const names = ["-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync("openssl", [...request.split(" "), ...names, "-keyout", key, "-out", cert], { stdio: "pipe" });
  const files = ["--tls-key-file", key, "--tls-cert-file", cert, "--tls-ca-cert-file", cert];
  return ["--port", "0", "--tls-port", `${port}`, ...files];
}
