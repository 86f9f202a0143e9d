import { Workspace } from "@sdproj/linalg";
import type { ConicPoint } from "@sdproj/model";

/** A point, or a direction, of the homogeneous embedding. It stands for (x, s, z) / tau. */
export interface Iterate extends ConicPoint {
  tau: number;
  kappa: number;
}

export function createIterate(n: number, m: number, space: Workspace = new Workspace()): Iterate {
  return { x: space.doubles(n), s: space.doubles(m), z: space.doubles(m), tau: 1, kappa: 1 };
}
