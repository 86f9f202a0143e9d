export type { Cone, ConeSide, Congruence, Face, Hessian, HessianPattern } from "./cone.js";
export { createCones } from "./create-cones.js";
export { nesterovTodd } from "./psd/nesterov-todd.js";
export * as svec from "./psd/svec.js";
