import { norm } from "@sdproj/ipm";
import { project } from "@sdproj/projector";
import { defineSuite } from "../suite.js";
import { audit, deviation, TRUTHFUL } from "./audit.js";

export const sdplibLeastNorm = defineSuite({
  goals: {
    norms: { claim: "the least norms of X and y, to 1e-6" },
    dimensions: { claim: "both solution sets' dimensions, exactly" },
    truthful: TRUTHFUL,
  },
  cases: ({ data, backend, limits }) =>
    data.table<"name" | `${"norm" | "dimension"}_${"X" | "y"}`>("sdplib/least-norm.tsv").map((row) => ({
      name: row.name,
      async run() {
        const problem = data.problem(`sdplib/${row.name}`);
        const result = await project(problem, backend, limits);
        const [normX, normY] = [norm(Float64Array.from(result.X, norm)), norm(result.y)];
        const error = Math.max(deviation(normX, Number(row.norm_X)), deviation(normY, Number(row.norm_y)));
        const [dimensionX, dimensionY] = [result.primal?.dimension, result.dual?.dimension];
        return {
          cells: {
            status: result.status,
            iterations: result.iterations,
            "X norm": normX,
            "y norm": normY,
            error,
            "X dimension": dimensionX,
            "y dimension": dimensionY,
          },
          steps: result.steps,
          met: {
            norms: error <= 1e-6,
            dimensions: dimensionX === Number(row.dimension_X) && dimensionY === Number(row.dimension_y),
            truthful: audit(problem, result, backend).truthful,
          },
        };
      },
    })),
});
