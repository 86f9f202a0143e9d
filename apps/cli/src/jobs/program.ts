import { readProgramWeights, readValues, summarizeResult, valuesChunks } from "@sdproj/io";
import {
  InputError,
  type Program,
  type ProgramWeights,
  projectLeastChange,
  projectProgram,
  solveProgram,
} from "@sdproj/model";
import { previewValues } from "../display/preview.js";
import { naming } from "../files/input.js";
import { isInfeasible } from "../status.js";
import { selectVariables } from "../variable-names.js";
import { type Context, isLeastChange, type Job, type Outcome, projectOptions, solveOptions } from "./job.js";

/** Solves or projects a program in its own variables. */
export async function runProgram(program: Program, job: Job, context: Context): Promise<Outcome> {
  const { read, solver } = context;
  const target = await read(job.target, (bytes, options) => {
    const { certificate, nearest: _, ...point } = readValues(bytes, program, options);
    if (certificate) throw new InputError("this is a proof of infeasibility, not a point");
    return point;
  });
  const given = await read(job.weights, (bytes, options) => readProgramWeights(bytes, program, options));
  const { ignore, norm, within } = job;
  const result = await naming(job.file, async () => {
    const limits = solveOptions(job, context);
    if (job.command === "solve") return solveProgram(program, solver, limits);
    const weights = ignore === undefined ? given : ignoring(ignore, program, given);
    return isLeastChange(job)
      ? projectLeastChange(program, solver, { ...limits, target, weights, norm, within })
      : projectProgram(program, solver, { ...projectOptions(job, context), target, weights });
  });
  const summary = summarizeResult(result);
  return {
    summary,
    sides: [norm === 1 ? "the least change in the 1-norm" : "the solution", "the dual solution"],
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

function ignoring(names: string, program: Program, given: ProgramWeights = {}): ProgramWeights {
  const [scalars, matrices] = (["scalars", "matrices"] as const).map((kind) =>
    program[kind].map((_, k) => given[kind]?.[k] ?? 1),
  );
  for (const selection of selectVariables("--ignore", names, program)) {
    if ("entry" in selection) throw new InputError("--ignore takes a whole matrix, not one of its entries");
    (selection.kind === "scalars" ? scalars : matrices)[selection.index] = 0;
  }
  return { ...given, scalars, matrices };
}
