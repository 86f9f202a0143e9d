import type { KernelModule } from "@sdproj/linalg";
import * as source from "./kernels.js";

export type Kernels = typeof source;

/** `npm run kernels` sets the hash. */
export const KERNELS: KernelModule<Kernels> = { source, hash: "kkt-2056dd5a631c8374" };
