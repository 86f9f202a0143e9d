export { certificateFault, measureProblem } from "./check/check-problem.js";
export {
  type ClaimedProjection,
  checkProgramProjection,
} from "./check/check-projection.js";
export type { ProjectionCheck } from "./check/comparison.js";
export { checkProjection, type ProjectionCheckOptions } from "./check/problem-projection.js";
export type { ProgramProjectionCheckOptions } from "./check/projection-task.js";
export { COMPLEMENTARITY_WEIGHT, ROW_ALLOWANCE } from "./check/row-error.js";
export {
  type Conflict,
  type ConflictOptions,
  type ConflictResult,
  findConflict,
} from "./conflict/find-conflict.js";
export type {
  ConeSpec,
  ConicLimits,
  ConicPoint,
  ConicProblem,
  ConicProjectOptions,
  ConicResult,
  ConicSolutionSet,
  ConicSolveOptions,
  ConicSolver,
  RangeResult,
  SparseColumns,
} from "./conic/conic.js";
export { coneRows } from "./conic/conic.js";
export * as sparse from "./conic/sparse.js";
export { validateConicGoal, validateConicProblem } from "./conic/validate-conic.js";
export { type BlockInput, createProblem, type ProblemInput } from "./create-problem.js";
export { describeStatus } from "./describe-status.js";
export { InputError } from "./input-error.js";
export type { MatrixInput, SparseMatrix, Triplet } from "./matrix-input.js";
export * from "./modelling/index.js";
export type { LinParameters, Progress, ProjectOptions, SolveOptions, Solver } from "./options.js";
export { DEFAULT_TOLERANCE, ESTIMATE_ALLOWANCE } from "./options.js";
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
export { checkProgram } from "./program/check-program.js";
export { mapForms } from "./program/evaluate.js";
export { type LeastChangeOptions, projectLeastChange } from "./program/least-change.js";
export { packQuadratic, packTerms } from "./program/packed-terms.js";
export { primalProgram } from "./program/problem-sides.js";
export type {
  AffineForm,
  Bounds,
  NearestCertificate,
  Program,
  ProgramCertificate,
  ProgramCheck,
  ProgramConstraint,
  ProgramDuals,
  ProgramMatrix,
  ProgramPoint,
  ProgramProjectOptions,
  ProgramRangeOptions,
  ProgramResult,
  ProgramScalar,
  ProgramSolutionSet,
  ProgramSolveOptions,
  ProgramValues,
  ProgramWeights,
} from "./program/program.js";
export { analyzeProgram, projectProgram, rangeProgram, solveProgram } from "./program/solve-program.js";
export { type StandardForm, toStandardForm } from "./program/standard-form.js";
export { validateProgram } from "./program/validate-program.js";
export { verifyProgramCertificate } from "./program/verify-certificate.js";
export type {
  Certificate,
  Dimacs,
  ProjectResult,
  ReductionStep,
  SideReport,
  SolveResult,
  Status,
} from "./result.js";
export { validateOptions, validateProblem, validateTarget, validateWeights } from "./validate.js";
