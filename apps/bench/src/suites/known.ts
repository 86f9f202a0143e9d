import { readCsdpSolution } from "@sdproj/io";
import type { ProjectOptions } from "@sdproj/model";
import { project } from "@sdproj/projector";
import { defineSuite, type Goal, type Suite } from "../suite.js";
import { audit, TRUTHFUL } from "./audit.js";
import { ESTIMATED, EXACT, isExact, projectionErrors } from "./projection-errors.js";

const WITHIN_REACH_OF_PATH = [
  "tiny",
  "interior",
  "primal-boundary",
  "both-boundary",
  "mixed-blocks",
  "linear",
];

interface Method {
  readonly options: ProjectOptions;
  /** Default: every problem in the folder. */
  readonly names?: string[];
  readonly goal: Goal;
  isAccurate(error: number, status: string, name: string): boolean | undefined;
}

/** Problems that come with a target and its exact projection. */
function knownSuite({ options, names, goal, isAccurate }: Method): Suite {
  return defineSuite({
    goals: { accurate: goal, estimated: ESTIMATED, truthful: TRUTHFUL },
    cases: ({ data, backend, limits }) =>
      (names ?? data.problemNames("known")).map((name) => ({
        name,
        async run() {
          const problem = data.problem(`known/${name}`);
          const [{ X, y }, answer] = ["target", "answer"].map((extension) =>
            readCsdpSolution(data.bytes(`known/${name}.${extension}`), problem),
          );
          const result = await project(problem, backend, { ...limits, ...options, target: { X, y } });
          const { cells, error, estimated } = projectionErrors(result, answer);
          const { truthful } = audit(problem, result, backend);
          return { cells, met: { accurate: isAccurate(error, result.status, name), estimated, truthful } };
        },
      })),
  });
}

export const known = knownSuite({
  options: {},
  goal: EXACT,
  isAccurate: isExact,
});

export const knownPath = knownSuite({
  options: { method: "path" },
  goal: { claim: "errors of at most 1e-6 in X and y, on the six well-scaled problems" },
  isAccurate: (error, _, name) => (WITHIN_REACH_OF_PATH.includes(name) ? error <= 1e-6 : undefined),
});

export const knownLin = knownSuite({
  options: { method: "lin", maxIterations: 5000 },
  names: ["tiny"],
  goal: { claim: "errors of at most 2e-2 after 5,000 iterations" },
  isAccurate: (error) => error <= 2e-2,
});
