import { plantedSuite, plantedVariants, relativeError, stressVariants } from "@sdproj/fixtures";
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

test.each(plantedSuite(26, 23, stressVariants))("auto is truthful on $name", (planted) =>
  run(planted, "auto"),
);

test.each(plantedSuite(16, 24, [...BEYOND_PATH, ...stressVariants]))("path is truthful on $name", (planted) =>
  run(planted, "path"),
);

test.each(plantedSuite(8, 6, ["remote-target"]))(
  "path does not mistake a plateau for the end on $name",
  (planted) => run(planted, "path"),
);
