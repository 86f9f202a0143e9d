import { maxCut, plantedVariant, relativeError } from "@sdproj/fixtures";
import * as sdproj from "sdproj";
import { afterAll, describe, expect, it } from "vitest";
// A thread cannot load TypeScript, so the worker is tested as built.
import { InputError as BuiltInputError } from "../dist/index.js";
import { createWorkerSolver } from "../dist/node.js";
import { at, disc, segment } from "./problems.js";

const near = (values) => values.map((value) => expect.closeTo(value, 6));
const worker = createWorkerSolver();
afterAll(() => worker.dispose());

describe.each([
  ["sdproj", sdproj, sdproj.InputError],
  ["the worker", worker, BuiltInputError],
])("%s", (_, solver, InputError) => {
  async function expectUsable() {
    const result = await solver.project(disc, { target: { X: [at(0.6, 0.8)] } });
    expect(result).toMatchObject({ status: "optimal", backend: "wasm" });
    expect([...result.X[0]]).toEqual(near(at(0.3, 0.4)));
  }

  it("projects on the wasm backend", expectUsable);

  it("reports each iteration and iterate", async () => {
    const [steps, points] = [[], []];
    const result = await solver.solve(disc, {
      onProgress: (step) => steps.push(step.iteration),
      onIterate: (point) => points.push(point),
    });
    expect(steps).toEqual(Array.from({ length: result.iterations }, (_, i) => i + 1));
    expect(points.length).toBeGreaterThan(2);
    expect(points.at(-1).X[0][8]).toBeCloseTo(0, 5);
  });

  it("solves and projects programs", async () => {
    expect((await solver.solveProgram(segment)).objective).toBeCloseTo(2, 6);
    const result = await solver.projectProgram(segment, { target: { scalars: [2, 1] } });
    expect([...result.scalars]).toEqual(near([1.5, 0.5]));
  });

  it("repairs a correlation matrix", async () => {
    const { matrix } = await solver.nearestCorrelation([
      [1, 2],
      [2, 1],
    ]);
    expect(matrix.flat()).toEqual(near([1, 1, 1, 1]));
  });

  it("keeps calls that overlap apart", async () => {
    const cases = [1, 2, 3].map((seed) => plantedVariant("mixed-blocks", seed));
    const large = solver.solve(maxCut({ seed: 1, size: 150 }));
    const results = await Promise.all(
      cases.map(({ problem, target }) => solver.project(problem, { target })),
    );
    for (const [i, { answer }] of cases.entries())
      expect(relativeError(results[i].X, answer.X)).toBeLessThan(1e-6);
    expect((await large).status).toBe("optimal");
  });

  it("returns its best point when aborted", async () => {
    // The published method takes far more iterations than an abort needs to reach a worker.
    const controller = new AbortController();
    const result = await solver.project(disc, {
      method: "lin",
      maxIterations: 1e9,
      target: { X: [at(0.6, 0.8)] },
      signal: controller.signal,
      onProgress: ({ iteration }) => iteration === 200 && controller.abort(),
    });
    expect(result.status).toBe("aborted");
    expect(relativeError(result.X, [at(0.3, 0.4)])).toBeLessThan(0.3);
    await expectUsable();
  });

  it("takes no iteration under a signal that is already aborted", async () => {
    expect(await solver.solve(disc, { signal: AbortSignal.abort() })).toMatchObject({
      status: "aborted",
      iterations: 0,
    });
  });

  it.each([
    ["a bad problem", { ...disc, b: Float64Array.of(Number.NaN) }, {}],
    ["a bad target", disc, { target: { X: [[1]] } }],
    ["options that are no object", disc, "fast"],
    ["a target in place of the options", disc, { X: [at(0.6, 0.8)] }],
    ["a misspelt option", disc, { tol: 1e-9 }],
    ["a bad callback", disc, { onProgress: 1 }],
    ["a function for a number", disc, { tolerance: () => 1 }],
    ["a name for a backend", disc, { backend: "js" }],
  ])("refuses %s and stays usable", async (_, problem, options) => {
    await expect(solver.project(problem, options)).rejects.toThrow(InputError);
    await expectUsable();
  });

  it("passes on a callback's error and stays usable", async () => {
    const error = new Error("from the callback");
    await expect(
      solver.solve(disc, {
        onProgress: () => {
          throw error;
        },
      }),
    ).rejects.toBe(error);
    await expectUsable();
  });
});

describe("sdproj", () => {
  it("shares one default backend, and takes another on request", async () => {
    expect(await sdproj.defaultBackend()).toBe(await sdproj.defaultBackend());
    const backend = sdproj.createJsBackend();
    expect((await sdproj.solve(disc, { backend })).backend).toBe("js");
    expect((await sdproj.projectProgram(segment, { backend })).backend).toBe("js");
  });

  it.each([
    [{ problem: disc, sense: "maximize" }, {}, /pass its `problem`/],
    [segment, {}, /projectProgram/],
    [disc, { target: { X: [[[1, 0, 0]]] } }, /all 9 entries, as rows.flat/],
  ])("says what to pass instead (%#)", async (problem, options, advice) => {
    await expect(sdproj.project(problem, options)).rejects.toThrow(advice);
  });

  it("writes every dual of a model that repeats a constraint's name", async () => {
    const model = new sdproj.Model();
    const x = model.vector("x", 2);
    for (const entry of x) model.constrain(entry.ge(1), "floor");
    model.minimize(x.dot([2, 3]));
    const { duals } = JSON.parse(sdproj.writeValues(await model.solve(), model.toProgram()));
    expect(duals).toEqual({ floor: expect.closeTo(2, 6), floor_1: expect.closeTo(3, 6) });
  });

  it("refuses to write by name what two variables are called", async () => {
    const program = { ...segment, scalars: segment.scalars.map((item) => ({ ...item, name: "x" })) };
    const result = await sdproj.solveProgram(program);
    expect(() => sdproj.writeValues(result, program)).toThrow('two variables named "x"');
    expect(() => sdproj.writeProblem({ program }, "json")).toThrow('two variables named "x"');
  });

  it("projects many targets onto one analysed set", async () => {
    const set = await sdproj.analyze(disc);
    for (const [target, answer] of [
      [at(2, 0), at(0.5, 0)],
      [at(0.1, 0.2), at(0.1, 0.2)],
    ]) {
      expect([...(await set.project({ target: { X: [target] } })).X[0]]).toEqual(near(answer));
    }
    await expect(set.project({ X: [at(2, 0)] })).rejects.toThrow('no option "X"');
    set.dispose();
  });

  it("stops at the iteration in which it is aborted", async () => {
    const controller = new AbortController();
    const onProgress = ({ iteration }) => iteration === 2 && controller.abort();
    expect(await sdproj.project(disc, { signal: controller.signal, onProgress })).toMatchObject({
      status: "aborted",
      iterations: 2,
    });
  });
});

describe("the worker", () => {
  it("rejects unfinished calls when disposed of, and starts afresh", async () => {
    const unfinished = worker.project(disc, { method: "lin", maxIterations: 1e9 });
    worker.dispose();
    await expect(unfinished).rejects.toThrow("disposed");
    expect((await worker.solve(disc)).status).toBe("optimal");
  });
});
