// The errors of the entries that lie between bounds. `worst` holds pairs: an error relative to its own terms, and where.

/** A residual up to this share of its terms is their rounding, which no solution in doubles avoids. */
const ROUNDING: number = 2 * Number.EPSILON;

function squareBeyondRounding(residual: number, terms: number): number {
  return Math.abs(residual) <= ROUNDING * terms && terms < Infinity ? 0.0 : residual * residual;
}

function note(worst: Float64Array, at: number, error: number, entry: number): void {
  if (error <= worst[at]) return;
  worst[at] = error > 0 ? error : Infinity;
  worst[at + 1] = entry;
}

/** `totals` gets the sum of the squares of the violations, the largest of them, and the largest constant. */
// biome-ignore format: the domain, the point, then the results
export function sumPrimalErrors(
  length: number, lower: Float64Array, upper: Float64Array, isConic: Uint8Array, hasConstants: boolean, constants: Float64Array,
  values: Float64Array, scales: Float64Array,
  totals: Float64Array, worst: Float64Array,
): void {
  let data = 0;
  for (let k = 0; k < length; k++) {
    const value = values[k];
    const constant = hasConstants ? constants[k] : 0;
    // A bound sets the scale only as far as the value reaches, or a remote one would excuse any violation.
    const reach = Math.abs(value - constant);
    if (isConic[k] !== 0) data = Math.max(data, Math.abs(constant));
    if (lower[k] > -Infinity) data = Math.max(data, Math.min(Math.abs(lower[k] - constant), reach));
    if (upper[k] < Infinity) data = Math.max(data, Math.min(Math.abs(upper[k] - constant), reach));
    if (value >= lower[k] && value <= upper[k] && reach < Infinity) continue;
    const violation = Math.max(lower[k] - value, value - upper[k]);
    totals[0] += squareBeyondRounding(violation, scales[k]);
    totals[1] = Math.max(totals[1], violation);
    const bound = value < lower[k] ? lower[k] : upper[k];
    note(worst, 0, Math.abs(value - bound) / (scales[k] + Math.abs(bound)), k);
  }
  totals[2] = data;
}

/**
 * Adds to `totals` the squares of the multipliers that have no bound to belong to, the complementarity, and the gap.
 * `worst` gets the largest such multiplier, and then the largest product. A multiplier up to `noise` does not belong
 * to a remote bound, which would magnify it.
 */
// biome-ignore format: the domain, the point, then the results
export function sumDualErrors(
  length: number, lower: Float64Array, upper: Float64Array, isConic: Uint8Array, noise: number,
  values: Float64Array, scales: Float64Array, duals: Float64Array, dualScales: Float64Array,
  totals: Float64Array, worst: Float64Array,
): void {
  for (let k = 0; k < length; k++) {
    if (isConic[k] !== 0) continue;
    const value = values[k];
    const dual = duals[k];
    // A multiplier needs a bound on the side that its sign names.
    const bound = dual > 0 ? lower[k] : upper[k];
    const isBounded = Math.abs(bound) < Infinity;
    const product = dual * (value - bound);
    if (isBounded) note(worst, 2, product / (dualScales[k] * (scales[k] + Math.abs(bound))), k);
    else note(worst, 0, Math.abs(dual) / dualScales[k], k);
    const isRemote = Math.abs(value - bound) > 1 + Math.abs(value) && Math.abs(dual) <= noise;
    if (lower[k] === upper[k]) totals[2] += product;
    else if (isBounded && !isRemote) {
      // A negative product comes from a violation, which is measured elsewhere and must not offset the others.
      totals[1] += Math.max(0.0, product);
      totals[2] += product;
    } else {
      totals[0] += squareBeyondRounding(dual, dualScales[k]);
      totals[2] += dual * value;
    }
  }
}
