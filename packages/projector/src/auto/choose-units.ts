import { type DiagnosedResult, solveWith } from "@sdproj/central-path";
import { NaturalUnits, type Rescaling } from "@sdproj/ipm";
import { weightRange } from "../aim.js";
import type { Job } from "../job.js";
import { noteSteps } from "../steps.js";

/** The units to find the sets in, if not those given, and the ordinary solve that choosing them may have taken. */
export async function chooseUnits(job: Job): Promise<{ rescaling?: Rescaling; solved?: DiagnosedResult }> {
  const { problem, backend, monitor } = job;
  // Rank tests ignore the rows' sizes, so y is best taken in the units in which its distance is measured.
  const aim = job.aim("dual");
  const { least } = weightRange(aim);
  const dualUnits = aim.weight.map((weight) => (weight || least) ** -0.5);
  const units = monitor.time("presolve", () => new NaturalUnits(problem, dualUnits));
  const solved = units.needSolution ? await solveWith(problem, backend, monitor) : undefined;
  // Where a side has no optimum, its size says nothing of its units.
  const point = solved?.status === "optimal" && !solved.pathology ? solved : undefined;
  // A set that reaches out to a remote bound has a centre that is large throughout, so only the data show the bound.
  const rescaling = (point && units.byPoint(point)) ?? units.byData();
  if (rescaling) noteSteps(monitor, "rescale");
  return { rescaling, solved };
}
