// The loops that @sdproj/eigen-wasm holds compiled. See docs/kernels.md.

export {
  fillRows,
  multiplyRows,
  negate,
  nonnegativeCorrector,
  nonnegativeMargin,
  nonnegativeScale,
  nonnegativeStep,
} from "./diagonal.kernel.js";
export { listRows, listTriangles } from "./layout.kernel.js";
export {
  nonsymmetricCentrality,
  nonsymmetricCorrector,
  nonsymmetricHessian,
  nonsymmetricMultiply,
  nonsymmetricScale,
  nonsymmetricStep,
} from "./nonsymmetric/nonsymmetric.kernel.js";
export { operatorEntries, operatorMultiply, operatorPattern } from "./second-order/operator.kernel.js";
export {
  secondOrderCenter,
  secondOrderCorrector,
  secondOrderMargin,
  secondOrderScale,
  secondOrderStep,
} from "./second-order/second-order.kernel.js";
