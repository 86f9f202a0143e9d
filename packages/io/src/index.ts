export { readCsdpSolution, writeCsdpSolution } from "./csdp-solution.js";
export type { ReadOptions, Source } from "./decode.js";
export { LIMITS } from "./limits.js";
export { readSdpa } from "./read-sdpa.js";
export { type WriteSdpaOptions, writeSdpa } from "./write-sdpa.js";
