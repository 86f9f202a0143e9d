import { availableParallelism } from "node:os";
import { sdproj } from "../contenders.js";
import { atLeast, type Goal, type PartReport, type Row, type SpeedContext } from "../part.js";
import { rounded } from "../statistics.js";

/** `solve` on two threads beside one, as whole processes. The threaded phases are also shown alone. */
export async function threads(context: SpeedContext): Promise<PartReport> {
  const { data, runner, backends, repeats, select } = context;
  if (availableParallelism() < 2) return { tables: {}, goals: [], notes: ["This machine has one core."] };
  const rows: Row[] = [];
  const goals: Goal[] = [];
  for (const problem of select(["theta4", "control6"])) {
    const file = runner.file(problem, data.bytes(`sdplib/${problem}.dat-s`));
    for (const backend of backends.filter((name) => name !== "js")) {
      const [one, two] = runner.race(
        [sdproj("solve", backend, 1), sdproj("solve", backend, 2)],
        file,
        repeats,
      );
      const [oneSchur, twoSchur] = [one, two].map(
        ({ timings = {}, iterations = 0 }) => (timings.schur + timings.factor) / iterations,
      );
      rows.push({
        problem,
        backend,
        "one thread": rounded(one.seconds),
        two: rounded(two.seconds),
        "speed-up": rounded(one.seconds / two.seconds),
        "in assembly and factorization": rounded(oneSchur / twoSchur),
      });
      goals.push(atLeast(1.5, `the speed-up on ${problem} with ${backend}`, one.seconds / two.seconds));
    }
  }
  return { tables: { Seconds: rows }, goals };
}
