import type { Cone, ConeSide } from "@sdproj/cones";
import type { KktSystem } from "@sdproj/kkt";
import type { Workspace } from "@sdproj/linalg";
import { KERNELS } from "../kernel-module.js";
import type { Iterate } from "./iterate.js";
import type { ScaledData } from "./scaling/scaled-data.js";

/** A start needs no accuracy, so its system is regularized this much and not refined. */
const ROUGH = 1e-8;
/** A point outside the cones moves this many times as far as it takes to reach them. */
const OVERSHOOT = 1.5;

/** Mehrotra's start: least-squares points, shifted into the cones. Where a cone is not symmetric, the center. */
export function start(
  { q, b, P }: ScaledData,
  cones: readonly Cone[],
  kkt: KktSystem,
  point: Iterate,
  space: Workspace,
): void {
  const { weighted, innerProducts } = space.kernels(KERNELS);
  const { x, s, z } = point;
  for (const cone of cones) cone.center(s, z);
  if (!cones.every((cone) => cone.isSymmetric)) return;
  for (const cone of cones) cone.scale(s, z, 1, false);
  if (!kkt.factor(ROUGH)) return;
  const center = space.doubles(s.length);
  center.set(s);
  const isQuadratic = P.index.length > 0;
  weighted(q.length, kkt.rhs.x, isQuadratic ? -1 : 0, q, 0, q);
  kkt.rhs.z.set(b);
  kkt.solve(Infinity);
  x.set(kkt.solution.x);
  for (const cone of cones) cone.multiply(s, kkt.solution.z);
  weighted(b.length, s, -1, s, 0, s);
  if (!isQuadratic) {
    weighted(q.length, kkt.rhs.x, -1, q, 0, q);
    kkt.rhs.z.fill(0);
    kkt.solve(Infinity);
  }
  z.set(kkt.solution.z);
  const shift = (v: Float64Array, side: ConeSide): void => {
    const margin = Math.min(...cones.map((cone) => cone.margin(v, side)));
    if (margin < 1) weighted(b.length, v, 1, v, 1 - (margin < 0 ? OVERSHOOT * margin : margin), center);
  };
  shift(s, "primal");
  shift(z, "dual");
  const degree = cones.reduce((sum, cone) => sum + cone.degree, 0);
  if (degree > 0) point.kappa = innerProducts(0, b.length, x, x, s, z) / degree;
}
