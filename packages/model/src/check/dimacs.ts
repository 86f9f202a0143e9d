import { dot, maxAbs } from "../program/numbers.js";
import { psdViolation } from "../program/psd-violation.js";
import { dualCone, largestViolation } from "./cone-membership.js";
import type { Domain, FlatProgram } from "./flat-program.js";
import type { Scaled } from "./scales.js";

/** A dual below this share of the costs may count as a residual, so that a remote bound cannot magnify noise. */
const DUAL_NOISE = 1e-7;

/** The part of a residual that rounding its terms cannot explain. No solution in doubles avoids the rest. */
function beyondRounding(residual: number, terms: number): number {
  return Math.abs(residual) <= 2 * Number.EPSILON * terms && terms < Infinity ? 0 : residual;
}

/** The violation of the linear rows, and that of the bounds and cones, relative to the largest constant. */
export function primalErrors(
  flat: FlatProgram,
  x: Float64Array,
  { values, scales }: Scaled,
  psd = psdViolation,
): [number, number] {
  const { variables, rows, constants } = flat;
  let largest = 0;
  // A bound sets the scale only as far as the value reaches, or a remote one would excuse any violation.
  const outside = ({ lower, upper }: Domain, k: number, value: number, constant: number): number => {
    const reach = Math.abs(value - constant);
    if (lower[k] > -Infinity) largest = Math.max(largest, Math.min(Math.abs(lower[k] - constant), reach));
    if (upper[k] < Infinity) largest = Math.max(largest, Math.min(Math.abs(upper[k] - constant), reach));
    return Math.max(0, lower[k] - value, value - upper[k]);
  };
  let worst = Math.max(largestViolation(variables.cones, x, psd), largestViolation(rows.cones, values, psd));
  for (let j = 0; j < x.length; j++) worst = Math.max(worst, outside(variables, j, x[j], 0));
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    if (rows.isConic[i]) largest = Math.max(largest, Math.abs(constants[i]));
    else squares += beyondRounding(outside(rows, i, values[i], constants[i]), scales[i]) ** 2;
  }
  return [Math.sqrt(squares) / (1 + largest), worst / (1 + largest)];
}

/** A domain's entries and their multipliers. */
export type Pairing = readonly [domain: Domain, values: Float64Array, duals: Scaled];

/** The gap is the complementarity plus what the residuals add to it. Both are as in a minimization. */
export function dualErrors(
  costs: Float64Array[],
  pairings: Pairing[],
  psd = psdViolation,
): { errors: [number, number]; gap: number; complementarity: number } {
  const scale = 1 + maxAbs(costs);
  let [squares, worst, complementarity, gap] = [0, 0, 0, 0];
  // A negative product comes from a violation, which is measured elsewhere and must not offset the others.
  const addProduct = (product: number): void => {
    gap += product;
    complementarity += Math.max(0, product);
  };
  for (const [{ lower, upper, cones, isConic }, values, { values: duals, scales }] of pairings) {
    for (let k = 0; k < values.length; k++) {
      if (isConic[k]) continue;
      const value = values[k];
      const dual = duals[k];
      const bound = dual > 0 ? lower[k] : upper[k];
      const isRemote = Math.abs(value - bound) > 1 + Math.abs(value) && Math.abs(dual) <= DUAL_NOISE * scale;
      if (lower[k] === upper[k]) gap += dual * (value - bound);
      else if (Number.isFinite(bound) && !isRemote) addProduct(dual * (value - bound));
      else {
        squares += beyondRounding(dual, scales[k]) ** 2;
        gap += dual * value;
      }
    }
    worst = Math.max(worst, largestViolation(cones.map(dualCone), duals, psd));
    for (const { start, length } of cones)
      addProduct(dot(values.subarray(start, start + length), duals.subarray(start, start + length)));
  }
  return { errors: [Math.sqrt(squares) / scale, worst / scale], gap, complementarity };
}
