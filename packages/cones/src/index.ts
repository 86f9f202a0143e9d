export type { Cone, ConeSide, Face, HessianPattern } from "./cone.js";
export { createCones } from "./create-cones.js";
