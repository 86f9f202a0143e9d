// The loops that @sdproj/eigen-wasm holds compiled. See docs/kernels.md.
export {
  combineSteps,
  innerProducts,
  multiple,
  newtonRhs,
  slackFromRows,
  slackStep,
  weighted,
} from "./conic/newton.kernel.js";
export {
  addConstraints,
  addObjective,
  measureColumns,
  measureRows,
  startRows,
  sumTerms,
} from "./conic/residuals.kernel.js";
export { findComponents } from "./conic/scaling/components.kernel.js";
export {
  costFactors,
  geometricMeans,
  reachOfRows,
  settleColumns,
  settleRows,
  sizeColumns,
  startRowUnits,
} from "./conic/scaling/equilibrate.kernel.js";
export {
  divide,
  geometricScaling,
  largestEntries,
  raiseToLargest,
  spread,
  withoutBounds,
} from "./conic/scaling/matrix-scaling.kernel.js";
export { shareLargest } from "./conic/scaling/row-groups.kernel.js";
export {
  fill,
  floors,
  mirror,
  product,
  quotient,
  scaleEntries,
} from "./conic/scaling/scaled-problem.kernel.js";
