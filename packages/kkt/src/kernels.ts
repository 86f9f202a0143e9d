// The loops that @sdproj/eigen-wasm holds compiled. See docs/kernels.md.
export { countEntries, listHessian, placeData, placeHessians, scatter, setShift } from "./assemble.kernel.js";
export { dot, maxNorm, subtractPair } from "./vector.kernel.js";
