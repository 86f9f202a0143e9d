import { plantedSuite } from "@sdproj/fixtures";
import { project } from "@sdproj/projector";
import { defineSuite } from "../suite.js";
import { audit, TRUTHFUL } from "./audit.js";
import { ESTIMATED, EXACT, EXACT_LIMIT, projectionErrors } from "./projection-errors.js";

/** Seeded problems of every kind that the fixtures make. It needs no data folder. */
export const planted = defineSuite({
  goals: {
    accurate: EXACT,
    estimated: ESTIMATED,
    dimensions: { claim: "every dimension that is reported is the planted one" },
    truthful: TRUTHFUL,
  },
  cases: ({ backend, limits, seed, count }) =>
    plantedSuite(count, seed).map(({ name, problem, target, answer, primalDimension, dualDimension }) => ({
      name,
      async run() {
        const result = await project(problem, backend, { ...limits, target });
        const { cells, error, estimated } = projectionErrors(result, answer);
        const [dimensionX, dimensionY] = [result.primal?.dimension, result.dual?.dimension];
        return {
          cells: { ...cells, "X dimension": dimensionX, "y dimension": dimensionY },
          met: {
            accurate: result.status === "optimal" && error <= EXACT_LIMIT,
            estimated,
            dimensions:
              (dimensionX ?? primalDimension) === primalDimension &&
              (dimensionY ?? dualDimension) === dualDimension,
            truthful: audit(problem, result, backend).truthful,
          },
        };
      },
    })),
});
