import { readProblem } from "@sdproj/io";
import { runCorrelation } from "./correlation.js";
import type { Context, Job, Outcome } from "./job.js";
import { runProgram } from "./program.js";
import { runStandard } from "./standard.js";

export async function runJob(job: Job, context: Context): Promise<Outcome> {
  if (job.command === "nearcorr") return runCorrelation(job, context);
  const file = await context.read(job.file, readProblem);
  return "program" in file ? runProgram(file.program, job, context) : runStandard(file, job, context);
}
