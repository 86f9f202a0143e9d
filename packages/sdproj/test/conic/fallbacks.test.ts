import { type ProgramKind, plantedProgram, relativeError, valuesOf } from "@sdproj/fixtures";
import type { Program, ProgramProjectOptions } from "@sdproj/model";
import { createSolver, defaultBackend } from "sdproj";
import { expect, test } from "vitest";
import { projectLowered } from "../../../model/src/conic/solve-lowered.js";
import type { Fallback } from "../../../projector/src/conic/pipeline.js";
import { form, program } from "./support.js";

/** On the core alone, with no other engine to take over. */
async function project(given: Program, options: ProgramProjectOptions = {}) {
  const solver = createSolver(await defaultBackend()).conic as never;
  return projectLowered(given, solver, { ...options, only: "primal" });
}

async function projectPlanted(kind: ProgramKind, size: number, seed: number, tolerance?: number) {
  const { program: given, target, answer } = plantedProgram(kind, size, seed);
  const result = await project(given, { target, tolerance });
  return { ...result, error: relativeError(valuesOf(result), valuesOf(answer)) };
}

/** Each returns the steps that ran. The type makes sure that no fallback goes without a case. */
const CASES: Record<Fallback, () => Promise<string[] | undefined>> = {
  async relax() {
    const { status, error, steps } = await projectPlanted("qp", 1000, 18);
    expect(status).toBe("optimal");
    expect(error).toBeLessThan(1e-10);
    return steps;
  },
  async soften() {
    const { status, error, primal, steps } = await projectPlanted("qp", 3000, 58);
    expect(status).toBe("optimal");
    expect(error).toBeLessThan(Math.min(1e-8, 10 * (primal?.errorEstimate ?? 0)));
    return steps;
  },
  async deepen() {
    // Without strict complementarity, a projection is right or says that it may not be.
    const all: string[] = [];
    for (const [size, seed] of [
      [60, 10],
      [60, 37],
      [60, 154],
      [60, 175],
      [100, 10],
      [100, 42],
      [300, 10],
      [1000, 21],
      [1000, 37],
    ]) {
      const { status, error, primal, steps = [] } = await projectPlanted("tight", size, seed);
      if (status === "optimal") expect(error).toBeLessThan(Math.min(1e-6, 10 * (primal?.errorEstimate ?? 0)));
      all.push(...steps);
    }
    return all;
  },
  async rescale() {
    const { status, steps } = await projectPlanted("socp", 100, 1, 1e-17);
    expect(status).toBe("inaccurate");
    return steps;
  },
  async "regularized-path"() {
    const { error, primal, steps } = await projectPlanted("tight", 1000, 10);
    expect(error).toBeLessThan(Math.min(1e-3, primal?.errorEstimate ?? 0));
    return steps;
  },
  async unpolished() {
    const hyperbola = { kind: "rotated", name: "c", forms: [form([1]), form([0, 1]), form([], 1)] } as const;
    const { status, steps } = await project(program([1, 0], [hyperbola]));
    expect(status).toBe("inaccurate");
    return steps;
  },
};

test.each(Object.entries(CASES))("the fallback %s is reached", async (name, run) => {
  expect(await run()).toContain(name);
});
