import type { psdViolation } from "../program/psd-violation.js";
import { dualCone, largestViolation, relativeViolation } from "./cone-membership.js";
import { sumDualErrors } from "./error-loops.js";
import type { Domain } from "./flat-program.js";
import { COMPLEMENTARITY_WEIGHT, type WorstRow } from "./row-error.js";
import type { Scaled } from "./scales.js";

/** A dual below this share of the costs may count as a residual, so that a remote bound cannot magnify noise. */
const DUAL_NOISE = 1e-7;
const DUAL = "the dual of ";
const COMPLEMENTARITY = "the complementarity of ";

/**
 * The parts of the last four DIMACS errors, as in a minimization, summed over entries and their multipliers. Each
 * error is also shown to `worst`, relative to its own terms.
 */
export class DualErrors {
  /** Of the multipliers that have no bound to belong to. */
  squares = 0;
  /** The largest violation of a dual cone. */
  violation = 0;
  /** The sum of the positive products of a slack and its multiplier. */
  complementarity = 0;
  /** The complementarity plus what the residuals add to it. */
  gap = 0;

  /** @param scale One more than the largest cost. */
  constructor(
    private readonly scale: number,
    private readonly worst: WorstRow,
    private readonly psd: typeof psdViolation,
  ) {}

  add(domain: Domain, primal: Scaled, dual: Scaled): void {
    this.addBounds(domain, primal, dual);
    if (domain.cones.length > 0) this.addCones(domain, primal, dual);
  }

  private addBounds(
    domain: Domain,
    { values, scales }: Scaled,
    { values: duals, scales: dualScales }: Scaled,
  ): void {
    const { lower, upper, isConic } = domain;
    const totals = Float64Array.of(this.squares, this.complementarity, this.gap);
    const found = new Float64Array(4);
    // biome-ignore format: as the loop groups its operands
    sumDualErrors(lower.length, lower, upper, isConic, DUAL_NOISE * this.scale,
      values, scales, duals, dualScales, totals, found,
    );
    this.worst.note(found[0], DUAL, domain, found[1]);
    this.worst.note(COMPLEMENTARITY_WEIGHT * found[2], COMPLEMENTARITY, domain, found[3]);
    this.squares = totals[0];
    this.complementarity = totals[1];
    this.gap = totals[2];
  }

  private addCones(
    domain: Domain,
    { values, scales }: Scaled,
    { values: duals, scales: dualScales }: Scaled,
  ): void {
    const { worst, psd } = this;
    const cones = domain.cones.map(dualCone);
    this.violation = Math.max(this.violation, largestViolation(cones, duals, psd));
    for (let c = 0; c < cones.length; c++) {
      const { start, length } = cones[c];
      worst.note(relativeViolation(cones[c], duals, dualScales, worst.error, psd), DUAL, domain, start);
      let product = 0;
      let size = 0;
      for (let k = start; k < start + length; k++) {
        product += values[k] * duals[k];
        size += scales[k] * dualScales[k];
      }
      this.gap += product;
      this.complementarity += Math.max(0, product);
      worst.note(COMPLEMENTARITY_WEIGHT * (product / size), COMPLEMENTARITY, domain, start);
    }
  }
}
