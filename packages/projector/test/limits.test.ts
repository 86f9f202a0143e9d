import { createWasmBackend } from "@sdproj/eigen-wasm";
import { maxCut } from "@sdproj/fixtures";
import { measure } from "@sdproj/ipm";
import { afterEach, expect, it, vi } from "vitest";
import { analyze, project, reuseAnalysis } from "../src/index.js";

const SIZE = 80;
const problem = maxCut({ seed: 1, size: SIZE });
const wasm = await createWasmBackend();
afterEach(() => vi.restoreAllMocks());

/** A backend on which only the large kernels take time: a second each, and four for an eigendecomposition. */
function clocked() {
  let seconds = 0;
  vi.spyOn(performance, "now").mockImplementation(() => 1000 * seconds);
  const costs = { gemm: 1, cholesky: 1, eigen: 4 };
  const kernels = Object.entries(costs).map(([name, cost]) => [
    name,
    (...args) => {
      if (args.includes(SIZE)) seconds += cost;
      return wasm[name](...args);
    },
  ]);
  return { ...wasm, ...Object.fromEntries(kernels) };
}

it("stops in the middle of a step of lin", async () => {
  const result = await project(problem, clocked(), { method: "lin", timeLimit: 30 });
  expect(result.status).toBe("time_limit");
  expect(result.seconds).toBeLessThan(30 + 25);
});

it.each(["auto", "path"])("%s takes no eigendecomposition after an early stop", async (method) => {
  const controller = new AbortController();
  const eigen = vi.fn(wasm.eigen);
  const onProgress = () => {
    controller.abort();
    eigen.mockClear();
  };
  const result = await project(
    problem,
    { ...wasm, eigen },
    { method, signal: controller.signal, onProgress },
  );
  expect(result).toMatchObject({ status: "aborted", iterations: 1 });
  expect(eigen).not.toHaveBeenCalled();
  expect(result.dimacs).toEqual(measure(problem, result, wasm).dimacs);
});

it("passes the limit by less than a tenth of the whole run, in every phase", async () => {
  const backend = clocked();
  const { seconds: whole } = await project(problem, backend);
  for (let timeLimit = whole; timeLimit > whole / 2; timeLimit -= 13) {
    const { seconds } = await project(problem, backend, { timeLimit });
    expect(seconds - timeLimit, `at ${timeLimit} of ${whole}`).toBeLessThan(whole / 10);
  }
});

it("counts the analysis towards the limit of the first target", async () => {
  const backend = clocked();
  const started = performance.now();
  (await analyze(problem, backend)).dispose();
  const timeLimit = (performance.now() - started) / 1000;
  const result = await reuseAnalysis({}, backend).project(problem, { timeLimit });
  expect([result.status, result.seconds >= timeLimit]).toEqual(["time_limit", true]);
});
