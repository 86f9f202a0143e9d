export type { ReductionVerdict } from "../certificate.js";
export type { Presolved, PresolveOptions, ProvedInfeasible, ReducedProblem } from "./presolve.js";
export { presolve } from "./presolve.js";
