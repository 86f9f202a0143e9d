import { type PlantedVariant, plantedSuite, plantedVariants, stressVariants } from "@sdproj/fixtures";
import { project } from "@sdproj/projector";
import { defineSuite, type Goal, type Suite } from "../suite.js";
import { audit, TRUTHFUL } from "./audit.js";
import { ESTIMATED, EXACT, isExact, projectionErrors } from "./projection-errors.js";

/** Seeded problems with exact answers. They need no data folder. */
function suiteOf(
  variants: PlantedVariant[],
  goal: Goal,
  isAccurate: (error: number, status: string) => boolean | undefined,
): Suite {
  return defineSuite({
    goals: {
      accurate: goal,
      estimated: ESTIMATED,
      dimensions: { claim: "every dimension that is reported is the planted one" },
      truthful: TRUTHFUL,
    },
    cases: ({ backend, limits, seed, count }) =>
      plantedSuite(count, seed, variants).map(({ name, problem, target, weights, answer, ...known }) => ({
        name,
        async run() {
          const result = await project(problem, backend, { ...limits, target, weights });
          const { cells, error, estimated } = projectionErrors(result, answer, weights);
          const [dimensionX, dimensionY] = [result.primal?.dimension, result.dual?.dimension];
          return {
            cells: { ...cells, "X dimension": dimensionX, "y dimension": dimensionY },
            steps: result.steps,
            met: {
              accurate: isAccurate(error, result.status),
              estimated,
              dimensions:
                (dimensionX ?? known.primalDimension) === known.primalDimension &&
                (dimensionY ?? known.dualDimension) === known.dualDimension,
              truthful: audit(problem, result, backend).truthful,
            },
          };
        },
      })),
  });
}

export const planted = suiteOf(plantedVariants, EXACT, isExact);

export const plantedStress = suiteOf(
  stressVariants,
  { claim: "where it is optimal, the errors are at most 1e-6" },
  (error, status) => (status === "optimal" ? error <= 1e-6 : undefined),
);
