import { readMatrixCsv } from "@sdproj/io";
import { nearestCorrelation } from "@sdproj/projector";
import { tabulated } from "../data-folder.js";
import { type Case, type Context, defineSuite } from "../suite.js";
import { deviation } from "./audit.js";
import { CORRELATION, inspectCorrelation } from "./inspect-correlation.js";

function correlationCase(
  { data, backend, limits }: Context,
  name: string,
  masked: boolean,
  reference: number,
): Case<"distance" | "valid"> {
  return {
    name: masked ? `${name} with mask` : name,
    async run() {
      const read = (file: string): number[][] => readMatrixCsv(data.bytes(`correlation/${file}.csv`)).values;
      const given = read(name);
      const fixed = masked ? read(`${name}-fixed`) : undefined;
      const { status, iterations, matrix } = await nearestCorrelation(given, backend, { ...limits, fixed });
      const { distance, leastEigenvalue, valid } = inspectCorrelation(matrix, given, backend, fixed);
      const error = deviation(distance, reference);
      return {
        cells: { status, iterations, distance, error, "least eigenvalue": leastEigenvalue },
        met: { distance: status === "optimal" && error <= 1e-7, valid },
      };
    },
  };
}

export const correlation = defineSuite({
  goals: { distance: { claim: "optimal, with the tabulated distance to 1e-7" }, valid: CORRELATION },
  cases: (context) =>
    context.data
      .table<"name" | "distance" | "distance_with_mask">("correlation/distances.tsv")
      .flatMap((row) =>
        [row.distance, row.distance_with_mask]
          .map(tabulated)
          .flatMap((reference, masked) =>
            reference === undefined ? [] : correlationCase(context, row.name, masked === 1, reference),
          ),
      ),
});
