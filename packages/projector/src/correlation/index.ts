export type { CorrelationOptions } from "./correlation-input.js";
export { type CorrelationResult, nearestCorrelation } from "./nearest-correlation.js";
