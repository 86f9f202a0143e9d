export { createWasmBackend, type WasmOptions } from "@sdproj/eigen-wasm";
export * from "@sdproj/io";
export { type Backend, createJsBackend } from "@sdproj/linalg";
export type {
  AffineForm,
  Block,
  BlockInput,
  BlockMatrix,
  Bounds,
  Certificate,
  ConstraintEntries,
  Dimacs,
  LinParameters,
  MatrixInput,
  Point,
  Problem,
  ProblemInput,
  Program,
  ProgramCertificate,
  ProgramConstraint,
  ProgramDuals,
  ProgramMatrix,
  ProgramPoint,
  ProgramProjectOptions,
  ProgramResult,
  ProgramScalar,
  ProgramSolveOptions,
  ProgramValues,
  ProgramWeights,
  Progress,
  ProjectOptions,
  ProjectResult,
  ReductionStep,
  SideReport,
  SolveOptions,
  SolveResult,
  Solver,
  SparseEntries,
  SparseMatrix,
  Status,
  Target,
  Triplet,
  Weights,
} from "@sdproj/model";
export { createProblem, InputError } from "@sdproj/model";
export type { CorrelationOptions, CorrelationResult, SolutionSet } from "@sdproj/projector";
export { type BackendOption, defaultBackend } from "./default-backend.js";
export { Model } from "./model.js";
export {
  analyze,
  createSolver,
  nearestCorrelation,
  project,
  projectProgram,
  solve,
  solveProgram,
} from "./solvers.js";
