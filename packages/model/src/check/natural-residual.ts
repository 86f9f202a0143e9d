import { projectOnCone } from "./cone-projection.js";
import type { Domain } from "./flat-program.js";
import type { DenseKernels } from "./kernels.js";
import type { Scaled } from "./scales.js";

/** Multipliers, their scales, and the size of the terms that they were summed from. */
export interface Multipliers extends Scaled {
  readonly terms?: Float64Array;
}

export interface Residual {
  readonly values: Float64Array;
  /** How much the multipliers' rounding may hide in each entry. */
  readonly rounding: Float64Array;
}

/**
 * s - proj(s - z), with s and z each relative to its scale. It is zero exactly when s is in the domain and z is a
 * multiplier complementary to it, and unlike their product it grows in proportion to an error in either.
 */
export function naturalResidual(domain: Domain, s: Scaled, z: Multipliers, kernels: DenseKernels): Residual {
  const { lower, upper, isConic, cones } = domain;
  const [values, rounding] = [new Float64Array(lower.length), new Float64Array(lower.length)];
  const roundingAt = (k: number): number => Number.EPSILON * (z.terms?.[k] ?? 0);
  for (let k = 0; k < values.length; k++) {
    if (isConic[k]) continue;
    const least = (s.values[k] - upper[k]) / s.scales[k];
    const most = (s.values[k] - lower[k]) / s.scales[k];
    const outward = z.values[k] + (z.values[k] < 0 ? -1 : 1) * roundingAt(k);
    const inward = 2 * z.values[k] - outward;
    values[k] = Math.min(Math.max(z.values[k] / z.scales[k], least), most);
    rounding[k] = Math.abs(
      Math.min(Math.max(outward / z.scales[k], least), most) -
        Math.min(Math.max(inward / z.scales[k], least), most),
    );
  }
  for (const cone of cones) {
    const { start, length } = cone;
    // A cone keeps its shape only if all its entries share a scale.
    let [size, dualSize, noise] = [0, 0, 0];
    for (let k = start; k < start + length; k++) {
      size = Math.max(size, s.scales[k]);
      dualSize = Math.max(dualSize, z.scales[k]);
      noise = Math.max(noise, roundingAt(k));
    }
    const point = s.values.slice(start, start + length).map((entry) => entry / size);
    const shifted = point.map((entry, k) => entry - z.values[start + k] / dualSize);
    const nearest = projectOnCone(cone, shifted, kernels);
    for (let k = 0; k < length; k++) values[start + k] = point[k] - nearest[k];
    rounding.fill(noise / dualSize, start, start + length);
  }
  return { values, rounding };
}
