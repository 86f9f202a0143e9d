import { plantedSuite, plantedVariants, relativeError, stressVariants } from "@sdproj/fixtures";
import { measure, worstError } from "@sdproj/ipm";
import { afterEach, expect, test } from "vitest";
import { project } from "../src/index.js";
import { backend, expectOptimal } from "./helpers.js";

afterEach(() => expect(backend.liveArrays()).toBe(0));

/** Projects, and checks what every result owes: honest estimates and no wrong dimension. */
async function run({ problem, target, weights, answer, primalDimension, dualDimension }, method) {
  const result = await project(problem, backend, { target, weights, method });
  const weighed = ({ X }) => X.filter((_, block) => weights?.X[block] !== 0);
  const sides = [
    [result.primal, relativeError(weighed(result), weighed(answer)), primalDimension],
    [result.dual, relativeError(result.y, answer.y), dualDimension],
  ];
  for (const [side, error, dimension] of sides) {
    expect(error).toBeLessThanOrEqual(Math.max(1e-9, 10 * (side.errorEstimate ?? Infinity)));
    expect([dimension, null]).toContain(side.dimension);
    if (side.status === "optimal") expect(error).toBeLessThanOrEqual(1e-6);
  }
  if (result.status === "optimal") expectOptimal(problem, result);
  return { result, error: Math.max(...sides.map(([, error]) => error)) };
}

test.each(plantedSuite(48, 21))("auto finds the projection of $name to 1e-7", async (planted) => {
  const { result, error } = await run(planted, "auto");
  expect(result).toMatchObject({
    status: "optimal",
    primal: { dimension: planted.primalDimension },
    dual: { dimension: planted.dualDimension },
  });
  expect(error).toBeLessThanOrEqual(1e-7);
});

const BEYOND_PATH = ["far-target", "scaled-rows", "not-strictly-complementary"];
const withinPath = plantedVariants.filter((variant) => !BEYOND_PATH.includes(variant));

test.each(plantedSuite(27, 22, withinPath))("path finds the projection of $name to 1e-6", async (planted) => {
  expect((await run(planted, "path")).result.status).toBe("optimal");
});

test.each(plantedSuite(26, 23, stressVariants))(
  "auto finds the projection of $name to 1e-6",
  async (planted) => {
    const { result, error } = await run(planted, "auto");
    expect(error).toBeLessThanOrEqual(1e-6);
    expect([result.primal.dimension, result.dual.dimension]).toEqual([
      planted.primalDimension,
      planted.dualDimension,
    ]);
    // The estimate grows with the target's distance, and may pass the limit though the error does not.
    if (planted.variant !== "remote-target") expect(result.status).toBe("optimal");
  },
);

/** Where the path falls short it still owes an optimum, and where it has the answer it must say so. */
async function runBeyondPath(planted) {
  const { result, error } = await run(planted, "path");
  const { objective, dimacs } = measure(planted.problem, result, backend);
  const least = measure(planted.problem, planted.answer, backend).objective;
  expect(worstError(dimacs)).toBeLessThanOrEqual(1e-7);
  expect(Math.abs(objective - least)).toBeLessThanOrEqual(1e-6 * (1 + Math.abs(least)));
  expect(result.status).toBe(error <= 1e-6 ? "optimal" : "inaccurate");
  return result.status;
}

const DEFEATS_PATH = ["not-strictly-complementary", "zero-weights", "remote-target", "wide-gap"];

test.each(plantedSuite(16, 24, [...BEYOND_PATH, ...stressVariants]))(
  "path is truthful on $name",
  async (planted) => {
    const status = await runBeyondPath(planted);
    if (!DEFEATS_PATH.includes(planted.variant)) expect(status).toBe("optimal");
  },
);

test("path does not mistake a plateau for the end on remote targets, and reaches some", async () => {
  const statuses = [];
  for (const planted of plantedSuite(8, 6, ["remote-target"])) statuses.push(await runBeyondPath(planted));
  expect(statuses.filter((status) => status === "optimal").length).toBeGreaterThanOrEqual(3);
});
