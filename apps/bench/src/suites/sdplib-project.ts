import { solve } from "@sdproj/central-path";
import { permute, relativeError } from "@sdproj/fixtures";
import { project } from "@sdproj/projector";
import { defineSuite } from "../suite.js";
import { audit, DIMACS_LIMIT, TRUTHFUL } from "./audit.js";
import { sdplibTable } from "./sdplib-table.js";

const AGREEMENT = 1e-6;

/** The least-norm X of each feasible problem, found twice: as given, and with rows, blocks and indices shuffled. */
export const sdplibProject = defineSuite({
  goals: {
    projected: { claim: "optimal, and the rerun agrees to 1e-6, on 73 of the 78", allowedMisses: 78 - 73 },
    repeatable: { claim: "where both runs are optimal, they agree to 1e-6" },
    objective: { claim: "where it is optimal, the objective matches CSDP's" },
    fallback: { claim: "elsewhere, the DIMACS errors are within 1e-7 or no larger than those of solve" },
    truthful: TRUTHFUL,
  },
  cases: ({ data, backend, limits, seed }) =>
    sdplibTable(data)
      .filter(({ infeasible }) => !infeasible)
      .map(({ name, matches }) => ({
        name,
        async run() {
          const problem = data.problem(`sdplib/${name}`);
          const shuffled = permute(problem, seed);
          const options = { ...limits, only: "primal" } as const;
          const result = await project(problem, backend, options);
          const rerun = await project(shuffled.problem, backend, options);
          const baseline = await solve(problem, backend, limits);

          const { dimacs, objective, truthful } = audit(problem, result, backend);
          const baselineDimacs = audit(problem, baseline, backend).dimacs;
          const disagreement = relativeError(shuffled.backward(rerun).X, result.X);
          const optimal = result.status === "optimal";
          return {
            cells: {
              status: result.status,
              "X norm": result.primal?.distance,
              dimension: result.primal?.dimension,
              estimate: result.primal?.errorEstimate,
              rerun: rerun.status,
              disagreement,
              dimacs,
              "dimacs of solve": baselineDimacs,
              "time over solve": Number((result.seconds / baseline.seconds).toPrecision(2)),
            },
            steps: result.steps,
            met: {
              projected: optimal && disagreement <= AGREEMENT,
              repeatable: optimal && rerun.status === "optimal" ? disagreement <= AGREEMENT : undefined,
              objective: optimal ? matches(objective) : undefined,
              fallback: optimal ? undefined : dimacs <= Math.max(DIMACS_LIMIT, baselineDimacs),
              truthful: truthful && audit(shuffled.problem, rerun, backend).truthful,
            },
          };
        },
      })),
});
