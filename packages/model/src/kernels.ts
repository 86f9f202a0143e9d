// The entry of the package's WebAssembly module. See docs/kernels.md.
export { sumDualErrors, sumPrimalErrors } from "./check/errors.kernel.js";
export { finishRows, mirror } from "./check/flatten.kernel.js";
export { gradient, scaledProduct } from "./check/scales.kernel.js";
export {
  addProduct,
  boundSlacks,
  clamp,
  countSlacks,
  firstFaultyColumn,
  scatterSlacks,
  upperTriangle,
} from "./conic/lowering.kernel.js";
