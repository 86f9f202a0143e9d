export { renderConvergence, renderFigures, renderReport } from "./render.js";
export type { NamedMatrix, NamedVector, Report, Summary } from "./report.js";
export { drawnFromPoint, drawnFromRepair, drawnFromValues } from "./solution.js";
