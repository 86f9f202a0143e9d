import {
  csdpSolutionChunks,
  fileSign,
  pointChunks,
  readPoint,
  readWeights,
  type StandardFile,
  summarizeResult,
} from "@sdproj/io";
import { estimateMemory, requireMemory, slackAt, zeroMatrix } from "@sdproj/ipm";
import { InputError, type Point, type Problem, type ProjectResult } from "@sdproj/model";
import { previewPoint } from "../display/preview.js";
import { displayName, naming } from "../files/input.js";
import { type Context, isLeastChange, type Job, type Outcome, projectOptions, solveOptions } from "./job.js";

/** Solves or projects a problem in standard form. */
export async function runStandard(file: StandardFile, job: Job, context: Context): Promise<Outcome> {
  const { problem } = file;
  const { read, solver, backend } = context;
  if (job.ignore !== undefined || isLeastChange(job))
    throw new InputError(
      `${displayName(job.file)}: --ignore, --norm 1 and --within need named variables; convert the file to .cbf first`,
    );
  // A target is as large as the blocks, however short its file.
  if (job.target !== undefined)
    await naming(job.file, async () => requireMemory(backend, estimateMemory(problem, undefined, 0)));
  const target = await read(job.target, (bytes, options) => {
    const { X, y, certificate } = readPoint(bytes, file, options);
    if (certificate) throw new InputError("this is a proof of infeasibility, not a point");
    return { X, y };
  });
  const weights = await read(job.weights, (bytes, options) => readWeights(bytes, problem, options));
  const result: ProjectResult = await naming(job.file, () =>
    job.command === "solve"
      ? solver.solve(problem, solveOptions(job, context))
      : solver.project(problem, { ...projectOptions(job, context), target, weights }),
  );
  const summary = summarizeResult(result, fileSign(file));
  // CSDP's layout has the signs of a maximization, and no place for the steps of a reduction.
  const needsJson = file.sense !== "maximize" || result.certificate?.kind === "reduction";
  return {
    summary,
    sides: ["X", "y"],
    extension: needsJson ? "json" : "sol",
    serialize: (extension) =>
      needsJson || extension === "json"
        ? pointChunks(result, file, { summary })
        : csdpSolutionChunks(pointOrRay(problem, result), problem),
    preview: () => previewPoint(result, file),
    drawn: (plots) => plots.drawnFromPoint(result, problem, { target, sign: fileSign(file) }),
  };
}

/** A ray takes the place of the solution, as in CSDP's files. */
function pointOrRay(problem: Problem, result: ProjectResult): Point {
  const { certificate } = result;
  if (certificate?.kind === "dual_ray") {
    return { X: zeroMatrix(problem.blocks), y: certificate.y, S: slackAt(problem, certificate.y, 0) };
  }
  if (certificate?.kind !== "primal_ray") return result;
  return { X: certificate.X, y: new Float64Array(problem.b.length), S: zeroMatrix(problem.blocks) };
}
