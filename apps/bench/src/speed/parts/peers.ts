import type { BackendName } from "../../backend.js";
import { type Contender, csdp, isInstalled, sdpa, sdproj } from "../contenders.js";
import {
  atMost,
  type Goal,
  type PartReport,
  type Row,
  type SpeedContext,
  sdplibProblems,
  without,
} from "../part.js";
import { profileSvg } from "../profile-plot.js";
import type { Run } from "../runner.js";
import { geometricMean, rounded } from "../statistics.js";

/** Our whole process's time over the faster peer's, as a geometric mean, where the peer takes over SUBSTANTIAL seconds. */
const TIME_GOALS: Partial<Record<BackendName, number>> = { openblas: 0.8, wasm: 1.1 };
const SUBSTANTIAL = 0.2;
/** What Node itself may add to twice CSDP's memory, in MB. */
const RUNTIME_MEMORY = 100;

interface Race {
  readonly problem: string;
  /** By contender. */
  readonly runs: Record<string, Run>;
}

/** `solve` beside CSDP and SDPA, as whole processes. */
export async function peers(context: SpeedContext): Promise<PartReport> {
  const { data, runner, backends, threads, repeats } = context;
  const wanted = [csdp(threads), sdpa(threads)];
  const present = wanted.filter(isInstalled);
  const contenders: Contender[] = [
    ...present,
    ...backends.map((backend) => sdproj("solve", backend, threads)),
  ];
  const races = sdplibProblems(context).map((problem): Race => {
    const file = runner.file(problem, data.bytes(`sdplib/${problem}.dat-s`));
    // The untimed round warms the file cache, and lets SDPA work out its errors. A quick run goes without.
    const errors =
      repeats === 1 ? [] : contenders.map((contender) => runner.once(contender, file, true).error);
    const runs = runner.race(contenders, file, repeats);
    return {
      problem,
      runs: Object.fromEntries(
        runs.map((run, at) => [contenders[at].name, { ...run, error: errors[at] ?? run.error }]),
      ),
    };
  });
  if (races.length === 0) return { tables: {}, goals: [] };

  const compared = present.length > 0 ? backends : [];
  const fastest = ({ runs }: Race): number => {
    const times = present.flatMap(({ name }) => (finished(runs[name]) ? runs[name].seconds : []));
    return times.length > 0 ? Math.min(...times) : Number.NaN;
  };
  const meanRatio = (among: Race[], backend: string, time: "seconds" | "solverSeconds" = "seconds"): number =>
    geometricMean(among.map((race) => Number(race.runs[backend][time]) / fastest(race)));
  const ratios = (among: Race[]): Row =>
    Object.fromEntries(
      compared.flatMap((backend) => [
        [`${backend} / peer`, rounded(meanRatio(among, backend))],
        [`${backend}'s solver alone`, rounded(meanRatio(among, backend, "solverSeconds"))],
      ]),
    );
  const above = (seconds: number): Race[] => races.filter((race) => fastest(race) > seconds);
  const means = [0, SUBSTANTIAL]
    .filter((seconds) => above(seconds).length > 0)
    .map((seconds) => ({
      problem: `geometric mean of ${above(seconds).length}${seconds > 0 ? ` above ${seconds} s` : ""}`,
      ...ratios(above(seconds)),
    }));
  const times = ({ name }: Contender): [string, number[]] => [
    name,
    races.map(({ runs }) => (finished(runs[name]) ? runs[name].seconds : Infinity)),
  ];
  return {
    tables: {
      "Seconds of the whole process": [
        ...races.map((race) => ({
          ...row(race, (run) => rounded(run.seconds)),
          ...ratios([race]),
        })),
        ...means,
      ],
      "Peak memory, MB": races.map((race) => row(race, (run) => rounded(run.megabytes))),
      "Iterations and worst DIMACS error": races.map((race) =>
        row(race, (run) =>
          run.error === undefined || run.status === "failed"
            ? run.status
            : `${run.iterations}, ${run.error.toExponential(0)}`,
        ),
      ),
      ...Object.fromEntries(
        backends.map((backend) => [
          `Milliseconds by phase on ${backend}`,
          races.map((race) => phases(race, backend)),
        ]),
      ),
    },
    goals: [
      ...backends.flatMap((backend) => correctAndLean(races, backend)),
      ...compared.flatMap((backend) => {
        const limit = TIME_GOALS[backend];
        const what = `above ${SUBSTANTIAL} s, the whole process's time on ${backend} over the faster peer's`;
        return limit && above(SUBSTANTIAL).length > 0
          ? atMost(limit, what, meanRatio(above(SUBSTANTIAL), backend))
          : [];
      }),
    ],
    notes: wanted
      .filter((peer) => !present.includes(peer))
      .map(
        ({ name, debianPackage }) =>
          `${name} is not installed, and is left out. On Debian: apt install ${debianPackage} libopenblas0-pthread`,
      ),
    plots: { "profile.svg": profileSvg(Object.fromEntries(contenders.map(times))) },
  };
}

function finished({ status }: Run): boolean {
  return status !== "failed" && status !== "time_limit";
}

function row({ problem, runs }: Race, cell: (run: Run) => Row[string]): Row {
  return { problem, ...Object.fromEntries(Object.entries(runs).map(([name, run]) => [name, cell(run)])) };
}

function phases({ problem, runs }: Race, backend: string): Row {
  const { seconds, solverSeconds = 0, timings = {} } = runs[backend];
  const all = { "start and read": seconds - solverSeconds, ...timings };
  return {
    problem,
    ...Object.fromEntries(Object.entries(all).map(([phase, time]) => [phase, Math.round(1000 * time)])),
  };
}

function correctAndLean(races: Race[], backend: string): Goal[] {
  const names = (fails: (runs: Race["runs"]) => boolean): string[] =>
    races.filter(({ runs }) => fails(runs)).map(({ problem }) => problem);
  const correct = without(
    names((runs) => runs[backend].status !== "optimal"),
    `${backend} ends optimal`,
  );
  if (races[0].runs.CSDP?.megabytes === undefined) return [correct];
  const heavy = names(
    (runs) => Number(runs[backend].megabytes) > 2 * Number(runs.CSDP.megabytes) + RUNTIME_MEMORY,
  );
  return [correct, without(heavy, `memory on ${backend} is at most twice CSDP's plus ${RUNTIME_MEMORY} MB`)];
}
