export type { Measures } from "./residuals.js";
export { CentralPathRun, type RunOptions } from "./run.js";
export { type DiagnosedResult, solve, solveWith } from "./solve.js";
export type { StartScale } from "./start.js";
export type { Units } from "./units.js";
export type { Pathology } from "./verdict.js";
