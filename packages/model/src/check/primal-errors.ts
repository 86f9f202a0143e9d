import type { psdViolation } from "../program/psd-violation.js";
import { largestViolation, relativeViolation } from "./cone-membership.js";
import type { Domain, FlatProgram } from "./flat-program.js";
import type { WorstRow } from "./row-error.js";
import type { Scaled, Side } from "./scales.js";

/** A residual up to this share of its terms is their rounding, which no solution in doubles avoids. */
export const ROUNDING = 2 * Number.EPSILON;

interface Violations {
  /** Of the entries between bounds: the sum of the squares of those beyond rounding, and the largest. */
  squares: number;
  largest: number;
  /** The largest constant. */
  data: number;
}

/**
 * The first two DIMACS errors: the violation of the linear rows, and that of the bounds and cones, relative to the
 * largest constant. Each violation is also shown to `worst`, relative to its own terms.
 */
export function primalErrors(
  { variables, rows, constants }: FlatProgram,
  primal: Side,
  worst: WorstRow,
  psd: typeof psdViolation,
): [number, number] {
  const own = boundViolations(variables, primal.variables, undefined, worst);
  const linear = boundViolations(rows, primal.rows, constants, worst);
  const largest = Math.max(
    own.largest,
    coneViolation(variables, primal.variables, worst, psd),
    coneViolation(rows, primal.rows, worst, psd),
  );
  const scale = 1 + Math.max(own.data, linear.data);
  return [Math.sqrt(linear.squares) / scale, largest / scale];
}

function boundViolations(
  domain: Domain,
  { values, scales }: Scaled,
  constants: Float64Array | undefined,
  worst: WorstRow,
): Violations {
  const { lower, upper, isConic } = domain;
  let squares = 0;
  let largest = 0;
  let data = 0;
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    const low = lower[k];
    const high = upper[k];
    const constant = constants ? constants[k] : 0;
    // A bound sets the scale only as far as the value reaches, or a remote one would excuse any violation.
    const reach = Math.abs(value - constant);
    if (isConic[k] === 1) data = Math.max(data, Math.abs(constant));
    else if (reach > data) {
      if (low > -Infinity) data = Math.max(data, Math.min(Math.abs(low - constant), reach));
      if (high < Infinity) data = Math.max(data, Math.min(Math.abs(high - constant), reach));
    }
    if (value >= low && value <= high && reach < Infinity) continue;
    const violation = Math.max(low - value, value - high);
    largest = Math.max(largest, violation);
    if (!(violation <= ROUNDING * scales[k] && scales[k] < Infinity)) squares += violation * violation;
    const bound = value < low ? low : high;
    worst.note(Math.abs(value - bound) / (scales[k] + Math.abs(bound)), "", domain, k);
  }
  return { squares, largest, data };
}

function coneViolation(
  domain: Domain,
  { values, scales }: Scaled,
  worst: WorstRow,
  psd: typeof psdViolation,
): number {
  const { cones } = domain;
  if (cones.length === 0) return 0;
  for (let k = 0; k < cones.length; k++)
    worst.note(relativeViolation(cones[k], values, scales, worst.error, psd), "", domain, cones[k].start);
  return largestViolation(cones, values, psd);
}
