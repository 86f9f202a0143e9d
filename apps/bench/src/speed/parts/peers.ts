import type { BackendName } from "../../backend.js";
import { type Contender, csdp, isInstalled, sdpa, sdproj } from "../contenders.js";
import {
  atMost,
  type Goal,
  type PartReport,
  type Row,
  SPEED_SET,
  type SpeedContext,
  without,
} from "../part.js";
import { profileSvg } from "../profile-plot.js";
import type { Run } from "../runner.js";
import { geometricMean, rounded } from "../statistics.js";

/** Our time over the faster peer's, as a geometric mean. */
const TIME_GOALS: Partial<Record<BackendName, number>> = { openblas: 1, wasm: 2 };
/** What Node itself may add to twice CSDP's memory, in MB. */
const RUNTIME_MEMORY = 100;

interface Race {
  readonly problem: string;
  /** By contender. */
  readonly runs: Record<string, Run>;
}

/** `solve` beside CSDP and SDPA, as whole processes. */
export async function peers(context: SpeedContext): Promise<PartReport> {
  const { data, runner, backends, threads, repeats, select } = context;
  const wanted = [csdp(threads), sdpa(threads)];
  const present = wanted.filter(isInstalled);
  const contenders: Contender[] = [
    ...present,
    ...backends.map((backend) => sdproj("solve", backend, threads)),
  ];
  const races = select(SPEED_SET).map((problem): Race => {
    const file = runner.file(problem, data.bytes(`sdplib/${problem}.dat-s`));
    // The untimed round warms the file cache, and lets SDPA work out its errors.
    const errors = contenders.map((contender) => runner.once(contender, file, true).error);
    const runs = runner.race(contenders, file, repeats);
    return {
      problem,
      runs: Object.fromEntries(runs.map((run, at) => [contenders[at].name, { ...run, error: errors[at] }])),
    };
  });
  if (races.length === 0) return { tables: {}, goals: [] };

  const compared = present.length > 0 ? backends : [];
  const ratio = ({ runs }: Race, backend: string): number => {
    const finished = present.map(({ name }) => runs[name].seconds).filter(Number.isFinite);
    return finished.length > 0 ? runs[backend].seconds / Math.min(...finished) : Number.NaN;
  };
  const meanRatio = (backend: string): number => geometricMean(races.map((race) => ratio(race, backend)));
  const ratios = (of: (backend: string) => number): Row =>
    Object.fromEntries(compared.map((backend) => [`${backend} / peer`, rounded(of(backend))]));
  const times = ({ name }: Contender): [string, number[]] => [
    name,
    races.map(({ runs }) => (runs[name].status === "failed" ? Infinity : runs[name].seconds)),
  ];
  return {
    tables: {
      Seconds: [
        ...races.map((race) => ({
          ...row(race, (run) => rounded(run.seconds)),
          ...ratios((backend) => ratio(race, backend)),
        })),
        ...(compared.length > 0 ? [{ problem: "geometric mean", ...ratios(meanRatio) }] : []),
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
        return limit ? [atMost(limit, `time on ${backend} over the faster peer's`, meanRatio(backend))] : [];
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
