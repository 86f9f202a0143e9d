import { fileSign, readProblem } from "@sdproj/io";
import { projectProgram, type SolveResult, solveProgram } from "@sdproj/model";
import { tabulated } from "../data-folder.js";
import { type Context, defineSuite, type Suite } from "../suite.js";
import { deviation } from "./audit.js";
import { solverOn } from "./solver.js";

type Column = "name" | "file" | "continuous_objective" | "has_integers";

async function run(
  command: "solve" | "project",
  file: ReturnType<typeof readProblem>,
  { backend, limits }: Context,
): Promise<Pick<SolveResult, "status" | "objective">> {
  const solver = solverOn(backend);
  if ("program" in file) {
    return (command === "solve" ? solveProgram : projectProgram)(file.program, solver, limits);
  }
  const { status, objective } = await solver[command](file.problem, limits);
  return { status, objective: fileSign(file) * objective };
}

/** Files as other tools write them, with any integer conditions dropped. */
function formatSuite(folder: string, fileOf: (row: Record<Column, string>) => string): Suite {
  return defineSuite({
    goals: { objective: { claim: "the tabulated objective to 1e-5, from both solve and project" } },
    cases: (context) =>
      context.data.table<Column>(`${folder}/objectives.tsv`).map((row) => ({
        name: fileOf(row),
        async run() {
          const relax = row.has_integers === "yes";
          const file = readProblem(context.data.bytes(`${folder}/${fileOf(row)}`), { relax });
          const results = [await run("solve", file, context), await run("project", file, context)];
          const [solved, projected] = results;
          const reference = tabulated(row.continuous_objective);
          const error =
            reference === undefined
              ? undefined
              : Math.max(...results.map(({ objective }) => deviation(objective, reference)));
          return {
            cells: {
              solve: solved.status,
              project: projected.status,
              objective: solved.objective,
              reference,
              error,
            },
            met: { objective: error === undefined ? undefined : error <= 1e-5 },
          };
        },
      })),
  });
}

export const cbf = formatSuite("cbf", ({ name }) => `${name}.cbf`);
export const sdpaDialects = formatSuite("sdpa-dialects", ({ file }) => file);
