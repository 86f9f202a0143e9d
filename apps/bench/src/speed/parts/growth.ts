import { type ProgramKind, plantedProgram } from "@sdproj/fixtures";
import { writeProblem } from "@sdproj/io";
import { agrees } from "../../programs/collections.js";
import { sdproj } from "../contenders.js";
import { atMost, type Goal, type PartReport, type Row, type SpeedContext, without } from "../part.js";
import type { Run } from "../runner.js";
import { rounded } from "../statistics.js";

const TENFOLD = { time: 15, memory: 12 };
const MOST_MEGABYTES = 4000;

type Sized = Run & { readonly problem: string; readonly solved: boolean };

/** `solve` as a whole process, from the file to the printed result, on a size and on ten times that. */
export async function growth(context: SpeedContext): Promise<PartReport> {
  const { backends, select, size = 10_000 } = context;
  const kinds = (["lp", "qp", "socp"] as const).filter((kind) => select([kind]).length > 0);
  const pairs = kinds.map((kind) => [size, 10 * size].map((n) => solveAt(context, kind, n, context.repeats)));
  const goals = kinds.flatMap((kind, k) =>
    backends.flatMap((backend, at): Goal[] => {
      const [small, large] = pairs[k].map((runs) => runs[at]);
      const what = `at ten times the size, on ${kind} with ${backend}, the factor in`;
      // The start of Node would hide the growth of the whole process's time.
      const time = atMost(
        TENFOLD.time,
        `${what} solver time`,
        Number(large.solverSeconds) / Number(small.solverSeconds),
      );
      if (!small.megabytes) return [time];
      return [time, atMost(TENFOLD.memory, `${what} peak memory`, Number(large.megabytes) / small.megabytes)];
    }),
  );
  return report(context, pairs.flat(), goals);
}

/** A banded linear program and a single norm of a million variables, once each. */
export async function million(context: SpeedContext): Promise<PartReport> {
  const { select, size = 1_000_000 } = context;
  const kinds = (["banded", "norm"] as const).filter((kind) => select([kind]).length > 0);
  const races = kinds.map((kind) => solveAt(context, kind, size, 1));
  const goals = races.flatMap((runs) =>
    runs.flatMap(({ problem, megabytes }, at) =>
      megabytes
        ? atMost(MOST_MEGABYTES, `peak MB on ${problem} with ${context.backends[at]}`, megabytes)
        : [],
    ),
  );
  return report(context, races, goals);
}

/** One run for each backend. */
function solveAt(context: SpeedContext, kind: ProgramKind, size: number, repeats: number): Sized[] {
  const { runner, backends, threads } = context;
  const { program, objective } = plantedProgram(kind, size);
  const format = program.constraints.every((constraint) => constraint.kind === "linear") ? "mps" : "cbf";
  const problem = `${kind}-${size}`;
  const file = runner.file(problem, writeProblem({ program }, format), format);
  const contenders = backends.map((backend) => sdproj("solve", backend, threads));
  return runner
    .race(contenders, file, repeats)
    .map((run) => ({ ...run, problem, solved: agrees(run, objective) }));
}

function report({ backends }: SpeedContext, races: Sized[][], goals: Goal[]): PartReport {
  if (races.length === 0) return { tables: {}, goals: [] };
  const rows = races.flatMap((runs) =>
    runs.map(
      (run, at): Row => ({
        problem: run.problem,
        backend: backends[at],
        status: run.status,
        iterations: run.iterations,
        "process seconds": rounded(run.seconds),
        "solver seconds": rounded(run.solverSeconds),
        "peak MB": rounded(run.megabytes),
      }),
    ),
  );
  const failures = races.flat().flatMap(({ problem, solved }) => (solved ? [] : problem));
  return {
    tables: { Runs: rows },
    goals: [without(failures, "each ends optimal, with the planted objective"), ...goals],
  };
}
