import { readProgramWeights, readValues, valuesChunks } from "@sdproj/io";
import { InputError, type Program, projectProgram, solveProgram } from "@sdproj/model";
import { previewValues } from "../display/preview.js";
import { naming } from "../files/input.js";
import { isInfeasible, summarize } from "../status.js";
import { type Context, type Job, type Outcome, projectOptions, solveOptions } from "./job.js";

/** Solves or projects a program in its own variables. */
export async function runProgram(program: Program, job: Job, context: Context): Promise<Outcome> {
  const { read, solver } = context;
  const target = await read(job.target, (bytes, options) => {
    const { certificate, nearest: _, ...point } = readValues(bytes, program, options);
    if (certificate) throw new InputError("this is a proof of infeasibility, not a point");
    return point;
  });
  const weights = await read(job.weights, (bytes, options) => readProgramWeights(bytes, program, options));
  const result = await naming(job.file, () =>
    job.command === "solve"
      ? solveProgram(program, solver, solveOptions(job, context))
      : projectProgram(program, solver, { ...projectOptions(job, context), target, weights }),
  );
  const summary = summarize(result);
  return {
    summary,
    sides: ["the solution", "the dual solution"],
    extension: "json",
    serialize(extension) {
      if (extension !== "csv" && extension !== "tsv") return valuesChunks(result, program, { summary });
      // A table has no place for a certificate.
      return isInfeasible(result.status) ? undefined : valuesChunks(result, program, { format: extension });
    },
    preview: () => previewValues(result, program),
    drawn: (plots) => plots.drawnFromValues(result, program, target),
  };
}
