import { plantedProgram } from "@sdproj/fixtures";
import { writeProblem } from "@sdproj/io";
import { COLLECTIONS, readProgram, references } from "../../programs/collections.js";
import { isSolved, isWrong } from "../../programs/judge.js";
import { peerProblem } from "../conic/peer-problem.js";
import { canRun, conicSolver, takes } from "../conic/solvers.js";
import {
  atLeast,
  atMost,
  type Goal,
  type PartReport,
  type Row,
  type SpeedContext,
  without,
} from "../part.js";
import type { Run } from "../runner.js";
import { geometricMean, rounded } from "../statistics.js";

/** Below this many of Clarabel's seconds, a ratio says more of the runtime than of the solver. */
const SUBSTANTIAL = 0.1;
const CHORDAL_ORDER = 1000;

interface Race {
  /** Its collection, a slash and its name. */
  readonly problem: string;
  /** By solver. One that cannot take the problem has none. */
  readonly runs: Partial<Record<string, Run & { solved: boolean; wrong: boolean }>>;
}

/** The geometric mean of our time over a peer's, on the problems that both solve. */
interface Comparison {
  readonly ours: string;
  readonly peer: string;
  readonly scope: string;
  readonly includes: (race: Race) => boolean;
  readonly limit?: number;
}

const within =
  (...collections: readonly string[]) =>
  ({ problem }: Race): boolean =>
    collections.includes(problem.split("/")[0]);

/** `solveProgram` on the three collections, beside Clarabel, HiGHS and their builds for JavaScript. */
export async function conic(context: SpeedContext): Promise<PartReport> {
  const { data, backends, python, select } = context;
  const peers = context.peers.filter((peer) => canRun(peer, python));
  const races = COLLECTIONS.flatMap((collection) =>
    references(data, collection).flatMap((reference) =>
      select([`${collection}/${reference.name}`]).map((problem) =>
        race({ ...context, peers }, problem, data.bytes(reference.path), reference),
      ),
    ),
  );
  for (const problem of select([`planted/chordal-${CHORDAL_ORDER}`])) {
    const { program, objective } = plantedProgram("chordal", CHORDAL_ORDER);
    races.push(
      race({ ...context, peers }, problem, Buffer.from(writeProblem({ program }, "cbf")), { objective }),
    );
  }
  if (races.length === 0) return { tables: {}, goals: [] };

  const solvers = [...backends, ...peers];
  const bySolver = (cell: (solver: string) => Row[string]): Row =>
    Object.fromEntries(solvers.map((solver) => [solver, cell(solver)]));
  const table = (cell: (run: NonNullable<Race["runs"][string]>) => Row[string]): Row[] =>
    races.map(({ problem, runs }) => ({ problem, ...bySolver((name) => runs[name] && cell(runs[name])) }));
  const groups = COLLECTIONS.map((name) => ({ name, all: races.filter(within(name)) })).filter(
    ({ all }) => all.length > 0,
  );
  const solved = (all: Race[], solver: string): number =>
    all.filter(({ runs }) => runs[solver]?.solved).length;
  const means = backends.flatMap(comparisons).flatMap((comparison) => mean(comparison, races));
  const counts = (peers.includes("Clarabel") ? groups : []).flatMap(({ name, all }) =>
    backends.map((backend): Goal => {
      const what = `as for Clarabel, the number solved in ${name} on ${backend}`;
      return atLeast(solved(all, "Clarabel"), what, solved(all, backend));
    }),
  );
  return {
    tables: {
      "Seconds of a repeated call": table((run) => rounded(run.solverSeconds)),
      "Iterations, or why it is not solved": table(({ solved, wrong, iterations, status }) =>
        solved ? (iterations ?? status) : `${wrong ? "WRONG " : ""}${status}`,
      ),
      Solved: groups.map(({ name, all }) => ({
        collection: name,
        problems: all.length,
        ...bySolver((solver) => (all.some(({ runs }) => runs[solver]) ? solved(all, solver) : null)),
      })),
      "Geometric means, on the problems that both solve": means.map(({ row }) => row),
    },
    goals: [
      ...counts,
      ...backends.map((backend) =>
        without(
          races.filter(({ runs }) => runs[backend]?.wrong).map(({ problem }) => problem),
          `every claim on ${backend} is right`,
        ),
      ),
      ...means.flatMap(({ goal }) => goal ?? []),
    ],
    notes: context.peers
      .filter((peer) => !peers.includes(peer))
      .map(
        (peer) =>
          `${python} cannot run ${peer}, which is left out. Give --python one with clarabel, highspy and scipy.`,
      ),
  };
}

function race(
  context: SpeedContext,
  problem: string,
  bytes: Uint8Array,
  known: Parameters<typeof isWrong>[1],
): Race {
  const { runner, backends, peers } = context;
  const lowered = peerProblem(readProgram(bytes));
  const name = problem.replace("/", "-");
  const [own, theirs] = [runner.file(name, bytes, "txt"), runner.file(name, JSON.stringify(lowered), "json")];
  const entrants = [
    ...backends.map((backend) => [backend, own]),
    ...peers.filter((peer) => takes(peer, lowered)).map((peer) => [peer, theirs]),
  ];
  const runs = entrants.map(([solver, file]) => {
    const run = runner.once(conicSolver(solver, context), file);
    return [solver, { ...run, solved: isSolved(run, known), wrong: isWrong(run, known) }];
  });
  return { problem, runs: Object.fromEntries(runs) };
}

function comparisons(ours: string): Comparison[] {
  const real = within(...COLLECTIONS);
  const substantial = (race: Race): boolean =>
    real(race) && Number(race.runs.Clarabel?.solverSeconds) > SUBSTANTIAL;
  const on = (backend: string, limit: number): number | undefined => (ours === backend ? limit : undefined);
  return [
    { peer: "cvxjs", scope: "all", includes: real, limit: on("wasm", 1) },
    {
      peer: "Clarabel",
      scope: `those above ${SUBSTANTIAL} s`,
      includes: substantial,
      limit: on("wasm", 1.5),
    },
    { peer: "Clarabel", scope: "qp and cblib", includes: within("qp", "cblib"), limit: on("openblas", 1) },
    { peer: "Clarabel", scope: "the chordal problem", includes: within("planted"), limit: on("wasm", 1.5) },
    ...["Clarabel", "HiGHS", "highs-js"].flatMap((peer) =>
      COLLECTIONS.map((scope) => ({ peer, scope, includes: within(scope) })),
    ),
  ].map((comparison) => ({ ours, ...comparison }));
}

function mean(
  { ours, peer, scope, includes, limit }: Comparison,
  races: Race[],
): { row: Row; goal?: Goal }[] {
  const theirs = races.filter((race) => includes(race) && race.runs[peer]?.solved);
  if (theirs.length === 0) return [];
  const both = theirs.filter(({ runs }) => runs[ours]?.solved);
  const ratio = (time: "solverSeconds" | "firstSeconds"): number =>
    geometricMean(both.map(({ runs }) => Number(runs[ours]?.[time]) / Number(runs[peer]?.[time])));
  const row = {
    ratio: `${ours} / ${peer}`,
    on: scope,
    problems: `${both.length} of the peer's ${theirs.length}`,
    "repeated call": rounded(ratio("solverSeconds")),
    "first call": rounded(ratio("firstSeconds")),
  };
  return [{ row, ...(limit && { goal: atMost(limit, `${row.ratio} on ${scope}`, ratio("solverSeconds")) }) }];
}
