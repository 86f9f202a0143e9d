import { matrixCsvChunks, readMaskCsv, readMatrixCsv, readWeightsCsv, summarizeResult } from "@sdproj/io";
import { nearestCorrelation } from "@sdproj/projector";
import { previewMatrix } from "../display/preview.js";
import { printableName } from "../display/text.js";
import { naming } from "../files/input.js";
import { isInfeasible } from "../status.js";
import { type Context, type Job, type Outcome, solveOptions } from "./job.js";

export async function runCorrelation(job: Job, context: Context): Promise<Outcome> {
  const { read, backend } = context;
  const { covariance, minEigenvalue } = job;
  const given = await read(job.file, (bytes, options) =>
    readMatrixCsv(bytes, { ...options, kind: covariance ? "covariance" : "correlation" }),
  );
  const fixed = await read(job.fixed, (bytes, options) => readMaskCsv(bytes, given, options));
  const weights = await read(job.weights, (bytes, options) => readWeightsCsv(bytes, given, options));
  const { labels } = given;
  const options = { ...solveOptions(job, context), fixed, weights, minEigenvalue, covariance, labels };
  const result = await naming(job.file, () => nearestCorrelation(given.values, backend, options));
  const answer = { values: (job.keepVariances && result.covariance) || result.matrix, labels };
  return {
    summary: summarizeResult({ ...result, certificate: undefined }),
    extension: "csv",
    serialize(extension, toTerminal) {
      if (isInfeasible(result.status)) return undefined;
      const shown = toTerminal ? { ...answer, labels: labels?.map(printableName) } : answer;
      return matrixCsvChunks(shown, { delimiter: extension === "tsv" ? "\t" : "," });
    },
    preview: () => previewMatrix(answer),
    drawn: (plots) => plots.drawnFromRepair(result, given, result.covariance ?? result.matrix),
  };
}
