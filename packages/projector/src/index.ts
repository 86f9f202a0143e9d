export { analyzeConic, projectConic, rangeConic, solveInTurn } from "./conic/index.js";
export { type CorrelationOptions, type CorrelationResult, nearestCorrelation } from "./correlation/index.js";
export { project } from "./project.js";
export { reuseAnalysis } from "./reuse-analysis.js";
export type { SetShape } from "./sets.js";
export {
  type AnalyzeOptions,
  analyze,
  type SetProjectOptions,
  type SolutionSet,
} from "./solution-set.js";
