export { analyzeConic, projectConic, rangeConic, solveInTurn } from "./conic/index.js";
export { type CorrelationOptions, type CorrelationResult, nearestCorrelation } from "./correlation/index.js";
export { project } from "./project.js";
export { reuseAnalysis } from "./reuse-analysis.js";
export {
  type AnalyzeOptions,
  analyze,
  type SetProjectOptions,
  type SetShape,
  type SolutionSet,
} from "./solution-set.js";
