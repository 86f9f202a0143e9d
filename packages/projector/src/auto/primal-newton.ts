import { type Monitor, norm } from "@sdproj/ipm";
import { type Aim, type Answer, weightRange } from "../aim.js";
import { projectOntoSlice } from "../correlation/semismooth-newton.js";
import type { SliceMap } from "../correlation/slice.js";
import { noteSteps } from "../steps.js";
import { FAR, SETTLED } from "./inner-path.js";
import { boundaryShift, primalDefect } from "./normal-cone.js";
import type { PrimalSlice } from "./primal-slice.js";

/** The semismooth Newton method, which needs no dense matrix of rows. It works on sqrt(weight) Z. */
export async function byNewton(
  mostSteps: number,
  { map, b, dataError }: PrimalSlice,
  aim: Aim,
  monitor: Monitor,
): Promise<Answer> {
  const { space, rows } = map;
  noteSteps(monitor, "semismooth-newton");
  const { least } = weightRange(aim);
  const root = aim.weight.map((weight) => Math.sqrt(weight / least));
  const work = space.zeros();
  const unscale = (out: Float64Array, M: Float64Array): Float64Array => {
    for (let i = 0; i < out.length; i++) out[i] = M[i] / root[i];
    return out;
  };
  const scaled: SliceMap = {
    space,
    rows,
    apply: (out, M) => map.apply(out, unscale(work, M)),
    adjoint(out, y) {
      map.adjoint(out, y);
      unscale(out, out);
    },
    diagonal: (out) => out.fill(1),
  };
  const target = aim.target.map((value, i) => value * root[i]);
  const goal = SETTLED * Math.max(norm(b), FAR * norm(aim.target));
  const { X, y, error } = await projectOntoSlice({ map: scaled, b }, target, goal, monitor, mostSteps);
  const value = unscale(new Float64Array(X.length), X);
  const multipliers = y.map((multiplier) => least * multiplier);
  const defect = primalDefect(map, b, aim, value, multipliers);
  return { value, error: error + defect + boundaryShift(aim, value, multipliers, dataError) };
}
