export type { Measures } from "./measures.js";
export { CentralPathRun, type RunOptions } from "./run.js";
export { solve, solveWith } from "./solve.js";
