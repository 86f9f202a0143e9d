import type { KernelModule } from "@sdproj/linalg";
import * as source from "./kernels.js";
import { KERNELS_WASM } from "./kernels-wasm.js";

export type Kernels = typeof source;

export const KERNELS: KernelModule<Kernels> = { source, wasm: KERNELS_WASM };
