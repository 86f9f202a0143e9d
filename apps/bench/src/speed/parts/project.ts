import { sdproj } from "../contenders.js";
import { atMost, type Goal, type PartReport, type Row, type SpeedContext, sdplibProblems } from "../part.js";
import { geometricMean, rounded } from "../statistics.js";

/** `project` beside our own `solve`, as whole processes. */
export async function project(context: SpeedContext): Promise<PartReport> {
  const { data, runner, backends, threads, repeats } = context;
  const tables: Record<string, Row[]> = {};
  const goals: Goal[] = [];
  const problems = sdplibProblems(context);
  for (const backend of problems.length > 0 ? backends : []) {
    const contenders = [sdproj("solve", backend, threads), sdproj("project", backend, threads)];
    const races = problems.map((name) =>
      runner.race(contenders, runner.file(name, data.bytes(`sdplib/${name}.dat-s`)), repeats),
    );
    const ratios = races.map(([solved, projected]) => projected.seconds / solved.seconds);
    tables[`Seconds on ${backend}`] = races.map(([solved, projected], at) => ({
      problem: problems[at],
      solve: rounded(solved.seconds),
      project: rounded(projected.seconds),
      ratio: rounded(ratios[at]),
      "project's status": projected.status,
      iterations: projected.iterations,
      MB: rounded(projected.megabytes),
    }));
    goals.push(atMost(2.5, `project's time over solve's on ${backend}`, geometricMean(ratios)));
  }
  return { tables, goals };
}
