import { solveProgram } from "sdproj";
import { type Collection, objectiveError, readProgram, references } from "../programs/collections.js";
import { checked, isSolved, isWrong } from "../programs/judge.js";
import { defineSuite, type Suite } from "../suite.js";

/** `solve` on every problem of a collection. */
export function solveSuite(collection: Collection): Suite {
  return defineSuite({
    goals: {
      solved: {
        claim: "the objective is within 1e-6 and the check passes, as often as Clarabel's objective is",
        allowedMisses: ({ data }) => references(data, collection).filter((r) => !r.solvedByClarabel).length,
      },
      truthful: { claim: "no claim of an optimum or of infeasibility is wrong" },
    },
    cases: ({ data, backend, limits }) =>
      references(data, collection).map((reference) => ({
        name: reference.name,
        async run() {
          const program = readProgram(data.bytes(reference.path));
          const result = await solveProgram(program, { ...limits, backend });
          const verdict = checked(program, result);
          const [found, wanted] = [verdict.objective, reference.objective];
          return {
            cells: {
              status: result.status,
              iterations: result.iterations,
              objective: found,
              error: found === undefined || wanted === undefined ? null : objectiveError(found, wanted),
              check: verdict.error,
              "solver seconds": Number(result.seconds.toPrecision(3)),
            },
            met: { solved: isSolved(verdict, reference), truthful: !isWrong(verdict, reference) },
          };
        },
      })),
  });
}
