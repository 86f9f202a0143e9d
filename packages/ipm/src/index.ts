export { BlockSpace } from "./block-space.js";
export type { ConstraintMap } from "./constraint-map.js";
export type { Iterate, NewtonRhs, NewtonSystem } from "./newton-system.js";
export * from "./presolve/index.js";
export { addScaled, dot, maxAbs, norm, setScaled } from "./vector.js";
