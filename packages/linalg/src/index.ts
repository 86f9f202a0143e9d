export type { Arena, Backend, Side, Transpose } from "./backend.js";
export { withOperandChecks } from "./checked.js";
export { createSparseLdl } from "./create-sparse-ldl.js";
export { createJsBackend } from "./js/js-backend.js";
export { minimumDegree } from "./js/minimum-degree.js";
export type { SchurPlan } from "./schur-plan.js";
export type { SparseFactor } from "./sparse-factor.js";
export type { PanelProduct, SparseLdl, SymmetricPattern } from "./sparse-ldl.js";
export { type Int, type KernelModule, Workspace } from "./workspace.js";
