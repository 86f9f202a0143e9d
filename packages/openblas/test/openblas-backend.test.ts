import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createWasmBackend } from "@sdproj/eigen-wasm";
import { conformanceCases } from "@sdproj/linalg/conformance";
import { createOpenBlasBackend } from "@sdproj/openblas";
import koffi from "koffi";
import { afterEach, describe, expect, test, vi } from "vitest";

// The library is optional for contributors, but CI must never skip it.
const installed = await createOpenBlasBackend().then(
  () => true,
  (error) => {
    if (process.env.CI) throw error;
    console.warn("Skipping the OpenBLAS conformance tests: the library is not installed.");
    return false;
  },
);

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!installed).each([
  ["alone, on one thread", async () => ({})],
  ["over wasm, on two threads", async () => ({ threads: 2, base: await createWasmBackend({ threads: 2 }) })],
])("%s", async (_, options) => {
  const backend = installed && (await createOpenBlasBackend(await options()));
  for (const { name, run } of conformanceCases) test(name, () => run(backend));
});

test.skipIf(!installed)("work goes on when the base backend's memory is full", async () => {
  const base = await createWasmBackend();
  base.arena().doubles(base.capacity / 8);
  const backend = await createOpenBlasBackend({ base });
  const cases = conformanceCases.filter(({ name }) => /^(cholesky|sparseSchur|sparseLdl).*arena$/.test(name));
  expect(cases.length).toBeGreaterThan(2);
  for (const { run } of cases) run(backend);
});

test.skipIf(!installed || !existsSync("/sys/kernel/mm/transparent_hugepage"))(
  "a large array asks for huge pages",
  async () => {
    const array = (await createOpenBlasBackend()).arena().doubles(2 ** 23);
    const middle = koffi.address(array.subarray(2 ** 22));
    const regions = readFileSync("/proc/self/smaps", "utf8").matchAll(/^(\w+)-(\w+) .*?^VmFlags:(.*?)$/gms);
    const home = [...regions].find(
      ([, start, end]) => BigInt(`0x${start}`) <= middle && middle < BigInt(`0x${end}`),
    );
    expect(home[3]).toContain(" hg");
  },
);

test("a missing library is named, with how to install one", async () => {
  await expect(createOpenBlasBackend({ library: "./absent.so" })).rejects.toThrow(/apt install.*absent\.so/s);
  vi.stubEnv("SDPROJ_OPENBLAS", "./elsewhere.so");
  await expect(createOpenBlasBackend()).rejects.toThrow(/elsewhere\.so/);
});

test("a missing koffi is named, with how to install it", async () => {
  vi.doMock("koffi", () => {
    throw new Error("Cannot find the native Koffi module");
  });
  await expect(createOpenBlasBackend()).rejects.toThrow(/could not load koffi.*npm install koffi/);
  vi.doUnmock("koffi");
});

test("loading leaves the environment as it was", async () => {
  vi.stubEnv("OPENBLAS_NUM_THREADS", "7");
  vi.stubEnv("OPENBLAS_THREAD_TIMEOUT", undefined);
  await createOpenBlasBackend({ library: "./absent.so" }).catch(() => {});
  expect([process.env.OPENBLAS_NUM_THREADS, process.env.OPENBLAS_THREAD_TIMEOUT]).toEqual(["7", undefined]);
});

test.skipIf(!installed || process.platform !== "linux")(
  "a worker that loads the library first sets it up",
  () => {
    const inWorker = `
    require("tsx/cjs/api").register();
    require(${JSON.stringify(fileURLToPath(new URL("../src/library.ts", import.meta.url)))}).loadRoutines(require("koffi"));
    const threads = require("koffi").load("libopenblas.so.0").func("int openblas_get_num_threads()")();
    require("node:worker_threads").parentPort.postMessage(threads);`;
    const program = `new worker_threads.Worker(${JSON.stringify(inWorker)}, { eval: true }).on("message", (threads) => {
    const { OPENBLAS_NUM_THREADS, OPENBLAS_THREAD_TIMEOUT = null } = process.env;
    console.log(JSON.stringify([threads, OPENBLAS_NUM_THREADS, OPENBLAS_THREAD_TIMEOUT]));
  })`;
    const output = execFileSync(process.execPath, ["-e", program], {
      cwd: new URL("..", import.meta.url),
      env: { OPENBLAS_NUM_THREADS: "2" },
      timeout: 60_000,
    });
    expect(JSON.parse(String(output))).toEqual([1, "2", null]);
  },
);

test.each([0, -1, 1.5, NaN])("%s threads are refused", async (threads) => {
  await expect(createOpenBlasBackend({ threads })).rejects.toThrow(/threads must be a positive integer/);
});
