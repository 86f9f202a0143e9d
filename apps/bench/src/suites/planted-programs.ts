import {
  type ProgramKind,
  plantedProgram,
  Random,
  relativeError,
  sampledDimension,
  valuesOf,
} from "@sdproj/fixtures";
import { analyzeProgram } from "sdproj";
import { QUICK, solveAndProject } from "../programs/projection.js";
import { type Context, defineSuite } from "../suite.js";

/** An error this small is rounding, and needs no estimate. */
const NEGLIGIBLE_ERROR = 1e-12;
const TIGHT_SEEDS = 4;
/** Where a dense rank is quick. A chordal program has three variables for each unit of size, in one matrix. */
const DENSE_SIZES = { usual: 60, chordal: 15 };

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
    dimension: {
      claim: "on a small problem of the kind, the dimension is the rank of sampled optima, tight aside",
    },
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
            const small = await dimensions(kind, seed, context);
            return {
              cells: {
                ...found.cells,
                error,
                "small one: dimension, rank": `${small.reported}, ${small.rank}`,
                "error over estimate": shortfall && Number(shortfall.toPrecision(2)),
              },
              steps: result.steps,
              met: {
                ...(kind === "tight"
                  ? { tight: error <= limit }
                  : {
                      accurate: optimal && error <= limit,
                      verified: found.verified,
                      dimension: small.reported === small.rank,
                    }),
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

async function dimensions(kind: ProgramKind, seed: number, { backend, limits }: Context) {
  const { program, answer } = plantedProgram(kind, DENSE_SIZES[kind === "chordal" ? kind : "usual"], seed);
  const set = await analyzeProgram(program, { ...limits, backend });
  const { primal } = await set.project({ only: "primal" });
  const rank = await sampledDimension(
    answer,
    (target) => set.project({ target, only: "primal" }),
    new Random(seed),
  );
  return { reported: primal?.dimension, rank };
}
