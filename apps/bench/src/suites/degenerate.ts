import { solve } from "@sdproj/central-path";
import { project } from "@sdproj/projector";
import { defineSuite } from "../suite.js";
import { audit, TRUTHFUL } from "./audit.js";

// What is known of each file was model-derived by exact reasoning, or is its authors' label.
const PROVED_INFEASIBLE = /^(csw_example(4|9size20)$|waki_compact_|liu_pataki_.*_clean_)/;
const WITHOUT_OPTIMUM = /^(csw_example[23]$|liu_pataki_.*_messy_)/;
const VALUE_ZERO = /^(unbound_|frlib_|csw_example[17]$)/;
const VALUE_LIMIT = 1e-6;

/** Ill-posed problems, through both solvers. */
export const degenerate = defineSuite({
  goals: {
    infeasible: { claim: "primal_infeasible wherever the diagonal rule proves it" },
    value: { claim: "the value 0, to 1e-6, where that is the optimum" },
    unsolved: { claim: "never optimal with a duality gap, no optimal X or no feasible X" },
    truthful: TRUTHFUL,
  },
  cases: ({ data, backend, limits }) =>
    data.problemNames("degenerate").flatMap((name) =>
      Object.entries({ solve, project }).map(([command, solver]) => ({
        name: `${name} ${command}`,
        async run() {
          const problem = data.problem(`degenerate/${name}`);
          const result = await solver(problem, backend, limits);
          const { status, iterations, certificate } = result;
          const { dimacs, objective, truthful } = audit(problem, result, backend);
          return {
            cells: { status, iterations, ...(!certificate && { objective, dimacs }) },
            met: {
              infeasible: PROVED_INFEASIBLE.test(name) ? status === "primal_infeasible" : undefined,
              value: VALUE_ZERO.test(name) ? !certificate && Math.abs(objective) <= VALUE_LIMIT : undefined,
              unsolved: WITHOUT_OPTIMUM.test(name) ? status !== "optimal" : undefined,
              truthful,
            },
          };
        },
      })),
    ),
});
