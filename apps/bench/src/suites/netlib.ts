import { readMps } from "@sdproj/io";
import { norm } from "@sdproj/ipm";
import { projectProgram, solveProgram } from "@sdproj/model";
import { tabulated } from "../data-folder.js";
import { defineSuite } from "../suite.js";
import { deviation } from "./audit.js";
import { solverOn } from "./solver.js";

export const netlib = defineSuite({
  goals: {
    solved: { claim: "solve is optimal, with the objective to 1e-7" },
    projected: { claim: "project is optimal, with the objective to 1e-7" },
    norm: { claim: "the least norm of the file's own variables, to 1e-6" },
  },
  cases: ({ data, backend, limits }) =>
    data.table<"name" | "objective" | "least_norm">("netlib/least-norm.tsv").map((row) => ({
      name: row.name,
      async run() {
        const program = readMps(data.bytes(`netlib/${row.name}.mps`));
        const solved = await solveProgram(program, solverOn(backend), limits);
        const projected = await projectProgram(program, solverOn(backend), { ...limits, only: "primal" });
        const [solveError, projectError] = [solved, projected].map(({ objective }) =>
          deviation(objective, Number(row.objective)),
        );
        const size = norm(projected.scalars);
        const leastNorm = tabulated(row.least_norm);
        const normError = leastNorm === undefined ? undefined : deviation(size, leastNorm);
        return {
          cells: {
            solve: solved.status,
            "solve's error": solveError,
            project: projected.status,
            "project's error": projectError,
            norm: size,
            "norm's error": normError,
            dimension: projected.primal?.dimension,
          },
          met: {
            solved: solved.status === "optimal" && solveError <= 1e-7,
            projected: projected.status === "optimal" && projectError <= 1e-7,
            norm: normError === undefined ? undefined : normError <= 1e-6,
          },
        };
      },
    })),
});
