import type { Problem } from "@sdproj/model";
import { LinearProgram } from "./linear-program.js";
import type { Outcome, Setting } from "./outcome.js";
import { solveDense } from "./solve-dense.js";
import { solveLinear } from "./solve-linear.js";

/** A linear program has two engines. The one that suits its size goes first, and the other follows if that falls short. */
export async function solveConnected(problem: Problem, setting: Setting): Promise<Outcome> {
  const { backend, monitor } = setting;
  const linear = LinearProgram.of(problem);
  if (!linear) return solveDense(problem, setting);
  const engines = [() => solveDense(problem, setting), () => solveLinear(problem, linear, setting)];
  if (linear.prefersSparse(backend, monitor.onIterate !== undefined)) engines.reverse();
  const first = await engines[0]();
  if (first.status === "optimal" || first.certificate || monitor.stopped || !linear.fitsDense(backend))
    return first;
  const second = await engines[1]();
  return second.error < first.error ? second : first;
}
