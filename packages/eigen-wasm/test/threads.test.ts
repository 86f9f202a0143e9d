import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createWasmBackend } from "@sdproj/eigen-wasm";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

test("a worker serves until dispose, and the backend works on without it", async () => {
  const started = once(process, "worker");
  const backend = await createWasmBackend({ threads: 2 });
  const [worker] = await started;
  worker.ref();
  await once(worker, "online");
  backend.dispose();
  expect(await once(worker, "exit")).toEqual([0]);
  const n = 200;
  const [A, C] = [new Float64Array(n * n).fill(1), new Float64Array(n * n)];
  backend.gemm("N", "N", n, n, n, 1, A, A, 0, C);
  expect(new Set(C)).toEqual(new Set([n]));
});

test("workers do not keep a process alive", () => {
  const program = `
    import { createWasmBackend } from "${new URL("../src/index.ts", import.meta.url)}";
    globalThis.backend = await createWasmBackend({ threads: 3 });
    setTimeout(() => console.log(backend.threads), 300);`;
  const output = execFileSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", program], {
    timeout: 60_000,
    env: { ...process.env, FORCE_COLOR: "0" },
  });
  expect(String(output)).toBe("3\n");
});

test("a Node without getBuiltinModule gets its threads", async () => {
  vi.spyOn(process, "getBuiltinModule", "get").mockReturnValue(undefined);
  const backend = await createWasmBackend({ threads: 2 });
  backend.dispose();
  expect(backend.threads).toBe(2);
});

test("a host that forbids workers gets one thread", async () => {
  vi.spyOn(process, "getBuiltinModule").mockReturnValue({
    Worker: class {
      constructor() {
        throw new Error("Access to this API has been restricted");
      }
    },
  });
  expect((await createWasmBackend({ threads: 4 })).threads).toBe(1);
});

test.each([0, -1, 1.5, NaN])("%s threads are refused", async (threads) => {
  await expect(createWasmBackend({ threads })).rejects.toThrow(/threads must be a positive integer/);
});
