import type { psdViolation } from "../program/psd-violation.js";
import { dualCone, largestViolation, relativeViolation } from "./cone-membership.js";
import type { Domain } from "./flat-program.js";
import { ROUNDING } from "./primal-errors.js";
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
  /** A negative product comes from a violation, which is measured elsewhere and must not offset the others. */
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
    const { worst } = this;
    const noise = DUAL_NOISE * this.scale;
    let { squares, complementarity, gap } = this;
    for (let k = 0; k < values.length; k++) {
      if (isConic[k] === 1) continue;
      const value = values[k];
      const dual = duals[k];
      const size = Math.abs(dual);
      const dualScale = dualScales[k];
      // A multiplier needs a bound on the side that its sign names.
      const bound = dual > 0 ? lower[k] : upper[k];
      if (Number.isFinite(bound)) {
        const product = dual * (value - bound);
        const share = product / (dualScale * (scales[k] + Math.abs(bound)));
        worst.note(COMPLEMENTARITY_WEIGHT * share, COMPLEMENTARITY, domain, k);
        const isFixed = lower[k] === upper[k];
        const isRemote = size <= noise && Math.abs(value - bound) > 1 + Math.abs(value);
        if (isFixed || !isRemote) {
          gap += product;
          if (!isFixed && !(product < 0)) complementarity += product;
          continue;
        }
      } else worst.note(size / dualScale, DUAL, domain, k);
      if (!(size <= ROUNDING * dualScale && dualScale < Infinity)) squares += dual * dual;
      gap += dual * value;
    }
    this.squares = squares;
    this.complementarity = complementarity;
    this.gap = gap;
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
