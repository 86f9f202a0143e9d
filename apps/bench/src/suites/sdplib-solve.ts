import { solve } from "@sdproj/central-path";
import { defineSuite } from "../suite.js";
import { audit, DIMACS_LIMIT, TRUTHFUL } from "./audit.js";
import { sdplibTable } from "./sdplib-table.js";

export const sdplibSolve = defineSuite({
  goals: {
    solved: { claim: "DIMACS errors of at most 1e-7, on 75 of the 78", allowedMisses: 78 - 75 },
    objective: { claim: "where it is solved, the objective matches CSDP's" },
    named: { claim: "a problem is called infeasible, on the right side, exactly when it is" },
    truthful: TRUTHFUL,
  },
  cases: ({ data, backend, limits }) =>
    sdplibTable(data).map(({ name, infeasible, objective: reference, matches }) => ({
      name,
      async run() {
        const problem = data.problem(`sdplib/${name}`);
        const result = await solve(problem, backend, limits);
        const { status, iterations } = result;
        const { dimacs, objective, truthful } = audit(problem, result, backend);
        if (infeasible)
          return { cells: { status, iterations }, met: { named: status === infeasible, truthful } };
        const solved = dimacs <= DIMACS_LIMIT;
        return {
          cells: { status, iterations, dimacs, objective, reference },
          met: {
            solved,
            objective: solved ? matches(objective) : undefined,
            named: !status.endsWith("infeasible"),
            truthful,
          },
        };
      },
    })),
});
