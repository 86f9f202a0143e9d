import { plantedVariant } from "@sdproj/fixtures";
import { measure, verifyCertificate } from "@sdproj/ipm";
import { createProblem, InputError } from "@sdproj/model";
import { afterEach, describe, expect, test } from "vitest";
import { project } from "../src/index.js";
import { at, backend, diagonal, expectClose, expectOptimal } from "./helpers.js";

afterEach(() => expect(backend.liveArrays()).toBe(0));

const { problem, target } = plantedVariant("both-boundary", 41);

describe.each(["auto", "path"])("outside the assumptions, %s", (method) => {
  test.each([
    ["a negative trace", "primal_infeasible", { blocks: [2], A: [[[1, 1]]], b: [-1] }],
    ["too large an entry", "primal_infeasible", { blocks: [2], A: [[[1, 1]], [at([0, 1, 0.5])]], b: [1, 1] }],
    ["weak infeasibility", "primal_infeasible", { blocks: [2], A: [[[1, 0]], [at([0, 1, 1])]], b: [0, 1] }],
    ["an unbounded objective", "dual_infeasible", { blocks: [2], C: [[0, -1]], A: [[[1, 0]]], b: [1] }],
  ])("proves %s %s", async (_, status, input) => {
    const hopeless = createProblem(input);
    const result = await project(hopeless, backend, { method });
    expect(result).toMatchObject({ status, primal: { status }, dual: { status } });
    expect(verifyCertificate(hopeless, result.certificate, backend).valid).toBe(true);
  });

  test("names a duality gap", async () => {
    const A = [[[0, 1, 0]], [at([0, 0, 1], [1, 2, 1])]];
    const result = await project(createProblem({ blocks: [3], C: [[1, 0, 0]], A, b: [0, 1] }), backend, {
      method,
    });
    expect(result.status).not.toBe("optimal");
    expect(result.message).toMatch(/gap/);
  });

  test("says when no X is optimal", async () => {
    const input = { blocks: [2], C: [[1, 0]], A: [[at([0, 1, 0.5])]], b: [1] };
    const result = await project(createProblem(input), backend, { method });
    expect(result.status).not.toBe("optimal");
    expect(result.primal.status).toBe("unattained");
  });
});

describe("when only y has no optimum", () => {
  // X_00 = 0 and the trace is 1. The cost X_01 vanishes there, but S is psd only as y_0 goes to -infinity.
  const unattained = createProblem({
    blocks: [3],
    C: [at([0, 1, 1])],
    A: [[[1, 0, 0]], [[1, 1, 1]]],
    b: [0, 1],
  });
  const options = { target: { X: [diagonal(1, 1, 0.5)] } };

  test("X is still projected", async () => {
    const result = await project(unattained, backend, options);
    expect(result).toMatchObject({ status: "inaccurate", dual: { status: "unattained" } });
    expect(result.message).toMatch(/without bound/);
    expectClose(result.X, [diagonal(0, 0.75, 0.25)]);
  });

  test("asking for X alone succeeds", async () => {
    const result = await project(unattained, backend, { ...options, only: "primal" });
    expectOptimal(unattained, result);
    expectClose(result.X, [diagonal(0, 0.75, 0.25)]);
  });
});

test("a tolerance beyond double precision is not claimed", async () => {
  expect((await project(problem, backend, { target, tolerance: 1e-18 })).status).toBe("inaccurate");
});

describe.each(["auto", "path", "lin"])("stopping %s", (method) => {
  /** Iterations spread over every phase of a whole run, short of its last few. */
  async function moments() {
    const { iterations } = await project(problem, backend, { method, target, maxIterations: 200 });
    return [0, 0.2, 0.4, 0.6, 0.8].map((share) => 1 + Math.floor(share * iterations));
  }

  function expectStopped(result, status, iterations) {
    expect(result).toMatchObject({ status, iterations });
    expect(result.dimacs).toEqual(measure(problem, result, backend).dimacs);
    expect(result.dimacs.every(Number.isFinite)).toBe(true);
  }

  test("by the iteration limit returns a point with its true errors", async () => {
    for (const maxIterations of [0, ...(await moments())]) {
      const result = await project(problem, backend, { method, target, maxIterations });
      expectStopped(result, "iteration_limit", maxIterations);
    }
  });

  test("by a signal takes effect within the iteration", async () => {
    for (const moment of await moments()) {
      const controller = new AbortController();
      const onProgress = ({ iteration }) => iteration === moment && controller.abort();
      const result = await project(problem, backend, {
        method,
        target,
        signal: controller.signal,
        onProgress,
      });
      expectStopped(result, "aborted", moment);
    }
  });

  test("before the start costs no iteration", async () => {
    expectStopped(await project(problem, backend, { method, timeLimit: 0 }), "time_limit", 0);
    expectStopped(await project(problem, backend, { method, signal: AbortSignal.abort() }), "aborted", 0);
  });

  test("by an error in a callback passes the error on, and frees the memory", async () => {
    const error = new Error("from the callback");
    for (const moment of await moments()) {
      const onProgress = ({ iteration }) => {
        if (iteration === moment) throw error;
      };
      await expect(project(problem, backend, { method, target, onProgress })).rejects.toBe(error);
      expect(backend.liveArrays()).toBe(0);
    }
  });
});

describe.each(["auto", "path", "lin"])("%s", (method) => {
  test("leaves its input as it was, and numbers its progress from 1", async () => {
    const before = structuredClone({ problem, target });
    const seen = [];
    const onProgress = ({ iteration }) => seen.push(iteration);
    const { iterations } = await project(problem, backend, {
      method,
      target,
      maxIterations: 200,
      onProgress,
    });
    expect(seen).toEqual(Array.from({ length: iterations }, (_, k) => k + 1));
    expect({ problem, target }).toEqual(before);
  });

  test("refuses a problem too large for the backend, with the size that it needs", async () => {
    await expect(project(problem, { ...backend, capacity: 1000 }, { method })).rejects.toThrow(
      /needs about .*B/,
    );
  });
});

test.each([
  [{ target: { X: [[1, 2, 3]] } }, /target\.X\[0\]/],
  [{ target: { X: [[1, 2, 3, 4]] } }, /symmetric/],
  [{ target: { y: [Number.NaN] } }, /target\.y/],
  [{ weights: { X: [-1] } }, /weights\.X\[0\]/],
  [{ method: "fast" }, /method must be one of/],
  [{ method: "lin", lin: { p: 1 } }, /lin\.p/],
])("bad options are refused by name (%#)", async (options, cause) => {
  const refusal = project(createProblem({ blocks: [2], A: [[[1, 1]]], b: [1] }), backend, options);
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(cause);
});

test("a result names the methods and fallbacks that made it", async () => {
  const steps = async (given, options) => (await project(given, backend, options)).steps;
  expect(await steps(problem, { target })).toEqual(["identify", "nearest"]);
  expect((await steps(problem, { target, method: "path" }))[0]).toBe("regularized-path");
  expect(await steps(problem, { method: "lin", maxIterations: 2 })).toEqual(["algorithm-1"]);
  const infeasible = createProblem({ blocks: [2], A: [[[1, 1]]], b: [-1] });
  expect(await steps(infeasible, {})).toEqual(["identify", "plain-solve"]);
});
