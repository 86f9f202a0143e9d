import { eigenCases } from "./eigen-cases.js";
import { entrywiseCases } from "./entrywise-cases.js";
import { factorCases } from "./factor-cases.js";
import { ldlCases } from "./ldl-cases.js";
import type { ConformanceCase } from "./matrices.js";
import { memoryCases } from "./memory-cases.js";
import { productCases } from "./product-cases.js";
import { schurCases } from "./schur-cases.js";

export type { ConformanceCase };

/** What every backend has to pass. The cases depend on no test framework: register each with yours. */
export const conformanceCases: readonly ConformanceCase[] = [
  ...memoryCases,
  ...entrywiseCases,
  ...productCases,
  ...factorCases,
  ...eigenCases,
  ...schurCases,
  ...ldlCases,
];
