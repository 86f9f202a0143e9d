import { vector } from "@sdproj/kkt";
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

export function copyIterate(out: Iterate, from: Iterate): void {
  out.x.set(from.x);
  out.s.set(from.s);
  out.z.set(from.z);
  out.tau = from.tau;
  out.kappa = from.kappa;
}

export function dehomogenize({ x, s, z, tau }: Iterate): ConicPoint {
  const divided = (v: Float64Array) => vector.combine(new Float64Array(v.length), 1 / tau, v, 0, v);
  return { x: divided(x), s: divided(s), z: divided(z) };
}
