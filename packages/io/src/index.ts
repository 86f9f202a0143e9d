export { readCbf } from "./cbf/read-cbf.js";
export { writeCbf } from "./cbf/write-cbf.js";
export { readMaskCsv } from "./csv/mask-csv.js";
export {
  type LabelledMatrix,
  matrixCsvChunks,
  type ReadMatrixOptions,
  readMatrixCsv,
  writeMatrixCsv,
} from "./csv/matrix-csv.js";
export { readWeightsCsv } from "./csv/weights-csv.js";
export type { StoredPoint } from "./json/json-point.js";
export type { StoredValues } from "./json/json-values.js";
export { LIMITS } from "./limits.js";
export { readLp } from "./lp/read-lp.js";
export { writeLp } from "./lp/write-lp.js";
export { readMps } from "./mps/read-mps.js";
export { writeMps } from "./mps/write-mps.js";
export { pointChunks, readPoint, readValues, valuesChunks, writePoint, writeValues } from "./points.js";
export { fileSign, type ProblemFile, type ProgramFile, type StandardFile } from "./problem-file.js";
export { type ProblemFormat, readProblem } from "./read-problem.js";
export { type ResultSummary, summarizeResult } from "./result-summary.js";
export { csdpSolutionChunks, readCsdpSolution, writeCsdpSolution } from "./sdpa/csdp-solution.js";
export { readSdpa } from "./sdpa/read-sdpa.js";
export { type WriteSdpaOptions, writeSdpa } from "./sdpa/write-sdpa.js";
export { standardToProgram } from "./standard-program.js";
export type { ReadOptions, Source } from "./text/decode.js";
export { readProgramWeights, readWeights } from "./weights.js";
export type { WriteOptions } from "./write-options.js";
export { type OutputFormat, problemChunks, writeProblem } from "./write-problem.js";
