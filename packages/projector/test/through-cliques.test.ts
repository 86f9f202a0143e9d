import { solveConic, throughCliques } from "@sdproj/central-path";
import { plantedProgram, relativeError, valuesOf } from "@sdproj/fixtures";
import { createJsBackend } from "@sdproj/linalg";
import { type ConicSolver, checkProgramProjection, type Solver } from "@sdproj/model";
import { projectConic } from "@sdproj/projector";
import { expect, test } from "vitest";
import { ValidProgram } from "../../model/src/check/flatten.js";
import { projectLowered, solveLowered } from "../../model/src/conic/solve-lowered.js";

const backend = createJsBackend();
const ORDER = 40;

const through =
  (method: typeof projectConic): ConicSolver["project"] =>
  (problem, options = {}) =>
    throughCliques(problem, backend, options, (split, rest) => {
      expect(split.cones.length).toBeGreaterThan(5);
      return method(split, backend, rest);
    });
const conic = { solve: through(solveConic), project: through(projectConic) } as ConicSolver;

test("a solve through cliques reaches the planted objective", async () => {
  const { program, objective } = plantedProgram("chordal", ORDER);
  const { result } = await solveLowered(new ValidProgram(program), conic, {});
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo(objective, 5);
});

test.each([1, 2])(
  "a projection through cliques is exact, and its certificate holds, seed %i",
  async (seed) => {
    const { program, target, answer } = plantedProgram("chordal", ORDER, seed);
    const result = await projectLowered(program, conic, { target, only: "primal" });
    expect(result.status).toBe("optimal");
    expect(relativeError(valuesOf(result), valuesOf(answer))).toBeLessThan(1e-10);
    // 3 n variables, and n equations that keep the multiplier's vector in the null space.
    expect(result.primal?.dimension).toBe(2 * ORDER);
    const check = await checkProgramProjection(program, result, {} as Solver, backend, { target });
    expect(check).toMatchObject({ status: "verified", evidence: "certificate" });
  },
);
