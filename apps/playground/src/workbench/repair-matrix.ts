import { drawnFromRepair } from "@sdproj/report";
import { InputError, nearestCorrelation, readMatrixCsv, type Source, writeMatrixCsv } from "sdproj";
import { type Context, contentOf, type Outcome, stemOf } from "./job.js";
import type { MatrixJob } from "./protocol.js";

/** Correlations that were rounded or stressed miss 1 by no more than this on the diagonal. */
const UNIT_SLACK = 0.01;

export async function repairMatrix(
  { matrix, holds }: MatrixJob,
  { options, note }: Context,
): Promise<Outcome> {
  const source = await contentOf(matrix);
  const kind = holds ?? (hasVariances(source) ? "covariance" : "correlation");
  const covariance = kind === "covariance";
  if (covariance && !holds)
    note("The diagonal is not 1, so these are read as covariances. The variances are kept.");
  const given = readMatrixCsv(source, { kind, onWarning: note });
  const { labels } = given;
  const result = await nearestCorrelation(given.values, { ...options, covariance, labels });
  const files = [
    { label: "Covariances", suffix: "-covariance.csv", values: result.covariance },
    { label: "Correlations", suffix: "-correlation.csv", values: result.matrix },
  ].flatMap(({ values, ...file }) => (values ? [{ ...file, text: writeMatrixCsv({ values, labels }) }] : []));
  return {
    stem: typeof matrix === "string" ? "matrix" : stemOf(matrix),
    claim: "nearest",
    files,
    ...drawnFromRepair(result, given, result.covariance ?? result.matrix),
  };
}

function hasVariances(source: Source): boolean {
  try {
    return readMatrixCsv(source).values.some((row, i) => Math.abs(row[i] - 1) > UNIT_SLACK);
  } catch (error) {
    // Only correlations may have dashes on the diagonal, and reading them reports any other fault.
    if (error instanceof InputError) return false;
    throw error;
  }
}
