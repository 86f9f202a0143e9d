import { createCones } from "@sdproj/cones";
import { KktSystem } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import { type ConicResult, sparse } from "@sdproj/model";
import type { Optimum } from "./identify.js";
import type { Goal } from "./nearest.js";
import type { PrimalSet } from "./restrict.js";
import { DEFINITE, ROUNDING } from "./tolerances.js";

/** The multipliers of the nearest point in the set, on the problem's own rows and on P. */
export function certificate(
  optimum: Optimum,
  set: PrimalSet,
  multipliers: Float64Array,
  backend: Backend,
): NonNullable<ConicResult["nearest"]> {
  const { problem } = optimum;
  const gather = (places: Int32Array): Float64Array => {
    const out = new Float64Array(places.length);
    for (let k = 0; k < out.length; k++) if (places[k] >= 0) out[k] = multipliers[places[k]];
    return out;
  };
  const quadratic = gather(set.quadraticRowOf);
  if (set.isPinned.includes(1)) solvePinned(optimum, set.isPinned, quadratic, backend);
  const rows = gather(set.rowOf);
  return { exposing: problem.unscale(optimum.point).z, rows, quadratic };
}

/** Where P alone pins every variable that has weight, it balances the whole pull of the target. */
export function strictCertificate(
  optimum: Optimum,
  isPinned: Uint8Array,
  { target, weights }: Goal,
  backend: Backend,
): NonNullable<ConicResult["nearest"]> {
  const { x, z } = optimum.problem.unscale(optimum.point);
  const quadratic = x.map((value, j) => weights[j] * (target[j] - value));
  solvePinned(optimum, isPinned, quadratic, backend);
  return { exposing: z, rows: new Float64Array(z.length), quadratic };
}

/** Turns the multipliers of x = x* into those of Px = Px*, in place. */
function solvePinned(
  { problem }: Optimum,
  isPinned: Uint8Array,
  multipliers: Float64Array,
  backend: Backend,
): void {
  const P = sparse.mirrored(problem.original.P ?? problem.P);
  const units = Float64Array.from(isPinned, (pinned, j) => {
    const at = P.index.subarray(P.start[j], P.start[j + 1]).indexOf(j);
    return pinned ? 1 / Math.sqrt(P.value[P.start[j] + at]) : 0;
  });
  const system = { P: sparse.scaled(P, units, units), A: sparse.empty(units.length), b: new Float64Array(0) };
  const kkt = new KktSystem(system, createCones([], backend), backend);
  try {
    kkt.factor(DEFINITE / 10);
    kkt.rhs.x.set(multipliers.map((value, j) => value * units[j]));
    kkt.solve(ROUNDING);
    for (let j = 0; j < units.length; j++) if (isPinned[j]) multipliers[j] = kkt.solution.x[j] * units[j];
  } finally {
    kkt.release();
  }
}
