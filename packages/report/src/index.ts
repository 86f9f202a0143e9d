export { renderConvergence, renderFigures, renderReport } from "./render.js";
export type { NamedMatrix, Report, Summary } from "./report.js";
