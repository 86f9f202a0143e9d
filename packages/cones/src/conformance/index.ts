import { barrierCases } from "./barrier-cases.js";
import { matrixCases } from "./matrix-cases.js";
import type { ConformanceCase } from "./probe.js";
import { projectionCases } from "./projection-cases.js";

export type { ConformanceCase };

/** What every cone has to pass. The cases depend on no test framework: register each with yours. */
export const conformanceCases: readonly ConformanceCase[] = [
  ...barrierCases,
  ...matrixCases,
  ...projectionCases,
];
