import { availableParallelism } from "node:os";
import { plantedProgram } from "@sdproj/fixtures";
import { writeProblem } from "@sdproj/io";
import { sdproj } from "../contenders.js";
import { atLeast, type Goal, type PartReport, type Row, type SpeedContext, without } from "../part.js";
import { rounded } from "../statistics.js";

/** A large Schur complement, a large block, and a large sparse program. */
const PROBLEMS = ["theta6", "maxG32", "lp"];
/** In a shorter run, starting and reading weigh so much that a second thread need only do no harm. */
const LONG_SECONDS = 5;
const LONG_SPEED_UP = 1.4;

/** `solve` on two threads beside one, as whole processes. The solver's own time is also shown alone. */
export async function threads(context: SpeedContext): Promise<PartReport> {
  const { data, runner, backends, repeats, select, size = 300_000 } = context;
  if (availableParallelism() < 2) return { tables: {}, goals: [], notes: ["This machine has one core."] };
  const rows: Row[] = [];
  const goals: Goal[] = [];
  const failures: string[] = [];
  for (const name of select(PROBLEMS)) {
    const problem = name === "lp" ? `lp-${size}` : name;
    const file =
      name === "lp"
        ? runner.file(problem, writeProblem({ program: plantedProgram(name, size).program }, "mps"), "mps")
        : runner.file(problem, data.bytes(`sdplib/${name}.dat-s`));
    for (const backend of backends.filter((each) => each !== "js")) {
      const contenders = [1, 2].map((count) => sdproj("solve", backend, count));
      const [one, two] = runner.race(contenders, file, repeats);
      const [what, speedUp] = [`${problem} with ${backend}`, one.seconds / two.seconds];
      rows.push({
        problem,
        backend,
        "one thread": rounded(one.seconds),
        two: rounded(two.seconds),
        "speed-up": rounded(speedUp),
        "in the solver": rounded(Number(one.solverSeconds) / Number(two.solverSeconds)),
      });
      if (one.status !== "optimal" || two.status !== "optimal") failures.push(what);
      goals.push(atLeast(one.seconds > LONG_SECONDS ? LONG_SPEED_UP : 1, `the speed-up on ${what}`, speedUp));
    }
  }
  if (rows.length > 0) goals.push(without(failures, "each run ends optimal"));
  return { tables: { Seconds: rows }, goals };
}
