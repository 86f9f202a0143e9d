export { InputError } from "./input-error.js";
export type { LinParameters, Progress, ProjectOptions, SolveOptions, Solver } from "./options.js";
export type {
  Block,
  BlockMatrix,
  ConstraintEntries,
  Point,
  Problem,
  SparseEntries,
  Target,
  Weights,
} from "./problem.js";
export { blockLength } from "./problem.js";
export type {
  Certificate,
  Dimacs,
  ProjectResult,
  ReductionStep,
  SideReport,
  SolveResult,
  Status,
} from "./result.js";
