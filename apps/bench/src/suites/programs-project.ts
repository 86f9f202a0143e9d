import { inner, valuesOf } from "@sdproj/fixtures";
import { type DataFolder, tabulated } from "../data-folder.js";
import { type Collection, readProgram, references } from "../programs/collections.js";
import { isSolved, isWrong } from "../programs/judge.js";
import { QUICK, solveAndProject } from "../programs/projection.js";
import { defineSuite, type Suite } from "../suite.js";
import { deviation } from "./audit.js";

/** The least-norm optimum of every problem of a collection. */
export function projectSuite(collection: Collection): Suite {
  return defineSuite({
    goals: {
      verified: {
        claim: "project is optimal and verified, on 90% of those that solve finds an optimum of",
        allowedMisses: (_, problems) => Math.floor(problems / 10),
      },
      norm: { claim: "optimal, with the least norm to 1e-7" },
      truthful: { claim: "no claim of an optimum or of infeasibility is wrong" },
      quick: QUICK,
    },
    cases(context) {
      const { data } = context;
      const norms = collection === "netlib" ? leastNorms(data) : {};
      return references(data, collection).map((reference) => ({
        name: reference.name,
        async run() {
          const program = readProgram(data.bytes(reference.path));
          const found = await solveAndProject(program, undefined, context);
          const { solved, projected, result } = found;
          const norm = Math.sqrt(inner(valuesOf(result), valuesOf(result)));
          const least = norms[reference.name];
          const error = least === undefined ? undefined : deviation(norm, least);
          const hasOptimum = solved.status === "optimal" && isSolved(solved, reference);
          return {
            cells: { ...found.cells, norm, "norm's error": error },
            steps: result.steps,
            met: {
              verified: hasOptimum ? found.verified : undefined,
              norm: error === undefined ? undefined : result.status === "optimal" && error <= 1e-7,
              truthful: !isWrong(projected, reference),
              quick: found.timeRatio,
            },
          };
        },
      }));
    },
  });
}

function leastNorms(data: DataFolder): Partial<Record<string, number>> {
  const rows = data.table<"name" | "least_norm">("netlib/least-norm.tsv");
  return Object.fromEntries(rows.map((row) => [row.name, tabulated(row.least_norm)]));
}
