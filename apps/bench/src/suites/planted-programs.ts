import { type ProgramKind, plantedProgram, relativeError, valuesOf } from "@sdproj/fixtures";
import { QUICK, solveAndProject } from "../programs/projection.js";
import { defineSuite } from "../suite.js";

/** An error this small is rounding, and needs no estimate. */
const NEGLIGIBLE_ERROR = 1e-12;
const TIGHT_SEEDS = 4;

/** Each kind with its size and the error that is asked of it. */
const KINDS: [ProgramKind, number, number][] = [
  ["lp", 10_000, 1e-8],
  ["qp", 10_000, 1e-8],
  ["socp", 10_000, 1e-8],
  ["one-cone", 10_000, 1e-8],
  ["blocks", 10_000, 1e-8],
  ["exp", 10_000, 1e-8],
  ["chordal", 1000, 1e-7],
  ["tight", 1000, 1e-6],
];

/** Sparse programs with exact projections. They need no data folder. */
export const plantedPrograms = defineSuite({
  goals: {
    accurate: { claim: "optimal, with an error of at most 1e-8, or 1e-7 on chordal" },
    verified: { claim: "it is verified, tight aside" },
    tight: { claim: "on tight, an error of at most 1e-6 on three seeds of four", allowedMisses: 1 },
    truthful: { claim: "where it is optimal, the check passes and the error is at most 1e-6" },
    estimated: { claim: "the true error is at most 10 times the estimate, or 1e-12" },
    quick: QUICK,
  },
  cases: (context) =>
    KINDS.flatMap(([kind, usualSize, limit]) =>
      Array.from({ length: kind === "tight" ? TIGHT_SEEDS : 1 }, (_, k) => {
        const [size, seed] = [context.size ?? usualSize, context.seed + k];
        return {
          name: `${kind}-${size}-${seed}`,
          async run() {
            const { program, target, answer } = plantedProgram(kind, size, seed);
            const found = await solveAndProject(program, target, context);
            const { result, projected } = found;
            const error = relativeError(valuesOf(result), valuesOf(answer));
            const estimate = result.primal?.errorEstimate ?? undefined;
            const shortfall =
              estimate === undefined || error <= NEGLIGIBLE_ERROR ? undefined : error / estimate;
            const optimal = result.status === "optimal";
            return {
              cells: {
                ...found.cells,
                error,
                "error over estimate": shortfall && Number(shortfall.toPrecision(2)),
              },
              steps: result.steps,
              met: {
                ...(kind === "tight"
                  ? { tight: error <= limit }
                  : { accurate: optimal && error <= limit, verified: found.verified }),
                truthful: optimal ? projected.passes && error <= 1e-6 : undefined,
                estimated: estimate === undefined ? undefined : (shortfall ?? 0) <= 10,
                quick: found.timeRatio,
              },
            };
          },
        };
      }),
    ),
});
