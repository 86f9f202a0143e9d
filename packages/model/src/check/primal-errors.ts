import type { psdViolation } from "../program/psd-violation.js";
import { largestViolation, relativeViolation } from "./cone-membership.js";
import { sumPrimalErrors } from "./error-loops.js";
import type { Domain, FlatProgram } from "./flat-program.js";
import type { WorstRow } from "./row-error.js";
import { NO_NUMBERS, type Scaled, type ScaledPoint } from "./scales.js";

/**
 * The first two DIMACS errors: the violation of the linear rows, and that of the bounds and cones, relative to the
 * largest constant. Each violation is also shown to `worst`, relative to its own terms.
 */
export function primalErrors(
  { variables, rows, constants }: FlatProgram,
  primal: ScaledPoint,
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
): { squares: number; largest: number; data: number } {
  const { lower, upper, isConic } = domain;
  const totals = new Float64Array(3);
  const found = new Float64Array(2);
  // biome-ignore format: as the loop groups its operands
  sumPrimalErrors(lower.length, lower, upper, isConic, constants !== undefined, constants ?? NO_NUMBERS,
    values, scales, totals, found,
  );
  worst.note(found[0], "", domain, found[1]);
  return { squares: totals[0], largest: totals[1], data: totals[2] };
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
