import { maxCut } from "@sdproj/fixtures";
import { measure, worstError } from "@sdproj/ipm";
import { InputError } from "@sdproj/model";
import { expect, test } from "vitest";
import { solve } from "../src/index.js";
import { backend, cycleTheta } from "./problems.js";

const problem = cycleTheta(7);

/** A backend that counts the arrays given out and not yet released. */
function tracking() {
  const state = { live: 0 };
  const arena = () => {
    const inner = backend.arena();
    let own = 0;
    const counted = (allocate) => (length) => {
      own++;
      state.live++;
      return allocate(length);
    };
    const release = () => {
      state.live -= own;
      own = 0;
    };
    return { doubles: counted(inner.doubles), integers: counted(inner.integers), release };
  };
  return { state, backend: { ...backend, arena } };
}

test("reports each iteration, and stops at the limit with the best of them", async () => {
  const [steps, points] = [[], []];
  const onProgress = (step) => steps.push(step.iteration);
  const result = await solve(problem, backend, {
    maxIterations: 4,
    onProgress,
    onIterate: (point) => points.push(point),
  });
  expect([result.status, result.iterations, steps]).toEqual(["iteration_limit", 4, [1, 2, 3, 4]]);
  const errors = points.map((point) => worstError(measure(problem, point, backend).dimacs));
  expect(worstError(result.dimacs)).toBe(Math.min(...errors));
});

test("an abort takes effect within the iteration", async () => {
  const controller = new AbortController();
  const onProgress = ({ iteration }) => iteration === 2 && controller.abort();
  const result = await solve(problem, backend, { signal: controller.signal, onProgress });
  expect([result.status, result.iterations]).toEqual(["aborted", 2]);
  expect((await solve(problem, backend, { signal: controller.signal })).iterations).toBe(0);
});

test("a timer gets through during a run", async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort());
  const { status, dimacs } = await solve(maxCut({ seed: 1, size: 150 }), backend, {
    signal: controller.signal,
  });
  expect(status).toBe("aborted");
  expect([dimacs[1], dimacs[3]]).toEqual([0, 0]);
});

test("a time limit that has passed still gives a point", async () => {
  const { status, X } = await solve(problem, backend, { timeLimit: 1e-9 });
  expect(status).toBe("time_limit");
  expect(X[0].every(Number.isFinite)).toBe(true);
});

test("a tolerance out of reach ends inaccurate, with the true errors", async () => {
  const result = await solve(problem, backend, { tolerance: 1e-18 });
  expect(result.status).toBe("inaccurate");
  expect(worstError(result.dimacs)).toBeLessThan(1e-12);
});

test("frees the backend's memory, even when a callback throws", async () => {
  const { state, backend } = tracking();
  await solve(problem, backend);
  const onProgress = () => {
    expect(state.live).toBeGreaterThan(0);
    throw new Error("from the callback");
  };
  await expect(solve(problem, backend, { onProgress })).rejects.toThrow("from the callback");
  expect(state.live).toBe(0);
});

test("allocates nothing of the backend's from one iteration to the next", async () => {
  const { state, backend } = tracking();
  const counts = new Set();
  await solve(problem, backend, { tolerance: 1e-3, onProgress: () => counts.add(state.live) });
  expect(counts.size).toBe(1);
});

test.each([1e5, 1e6])("refuses a problem too large for %d bytes before any iteration", async (capacity) => {
  const onProgress = () => expect.unreachable();
  const run = solve(maxCut({ seed: 1, size: 100 }), { ...backend, capacity }, { onProgress });
  await expect(run).rejects.toThrow(/needs about 1\.\d+ MB of memory/);
});

test("rejects bad input", async () => {
  await expect(solve({ ...problem, b: problem.b.map(() => Number.NaN) }, backend)).rejects.toThrow(
    InputError,
  );
  await expect(solve(problem, backend, { tolerance: -1 })).rejects.toThrow(InputError);
});
