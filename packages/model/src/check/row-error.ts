import { psdViolation } from "../program/psd-violation.js";
import { dualCone, relativeViolation } from "./cone-membership.js";
import type { Domain, FlatProgram } from "./flat-program.js";
import type { Scaled, Side } from "./scales.js";

/**
 * A check accepts a row error of up to this many times the tolerance. Solvers stop on errors relative to the whole
 * problem, and their good answers are rarely worse than this in any one row.
 */
export const ROW_ALLOWANCE = 100;
/**
 * An interior-point method gives every row the same product of slack and dual, which is large beside a small row's
 * terms. So that product counts for less than a violation.
 */
export const COMPLEMENTARITY_WEIGHT = 1e-3;

export interface RowError {
  /** The largest error in a row, bound, cone or dual equation, each relative to its own terms. */
  rowError: number;
  /** Where that is, as a phrase. Null if there is no error. */
  worstRow: string | null;
}

export function rowErrorAt(flat: FlatProgram, primal: Side, dual?: Side, psd = psdViolation): RowError {
  const worst = new WorstRow(psd);
  for (const key of ["variables", "rows"] as const) {
    worst.primal(flat[key], primal[key]);
    if (!dual) continue;
    worst.dual(flat[key], dual[key]);
    worst.complementarity(flat[key], primal[key], dual[key]);
  }
  return worst.result;
}

/** Keeps the largest relative error that it is shown. */
class WorstRow {
  private error = 0;
  private place: [prefix: string, domain: Domain, entry: number] | undefined;

  constructor(private readonly psd: typeof psdViolation) {}

  get result(): RowError {
    const { error, place } = this;
    return { rowError: error, worstRow: place ? place[0] + place[1].name(place[2]) : null };
  }

  primal(domain: Domain, { values, scales }: Scaled): void {
    const { lower, upper } = domain;
    for (let k = 0; k < values.length; k++) {
      if (values[k] >= lower[k] && values[k] <= upper[k]) continue;
      const bound = values[k] < lower[k] ? lower[k] : upper[k];
      this.note(Math.abs(values[k] - bound) / (scales[k] + Math.abs(bound)), "", domain, k);
    }
    for (const cone of domain.cones)
      this.note(relativeViolation(cone, values, scales, this.error, this.psd), "", domain, cone.start);
  }

  /** A multiplier needs a bound on the side that its sign names. */
  dual(domain: Domain, { values, scales }: Scaled): void {
    const { lower, upper, isConic } = domain;
    for (let k = 0; k < values.length; k++) {
      if (!isConic[k] && !Number.isFinite(values[k] > 0 ? lower[k] : upper[k]))
        this.note(Math.abs(values[k]) / scales[k], "the dual of ", domain, k);
    }
    for (const cone of domain.cones) {
      const error = relativeViolation(dualCone(cone), values, scales, this.error, this.psd);
      this.note(error, "the dual of ", domain, cone.start);
    }
  }

  complementarity(domain: Domain, { values, scales }: Scaled, dual: Scaled): void {
    const { lower, upper } = domain;
    const note = (share: number, entry: number): void =>
      this.note(COMPLEMENTARITY_WEIGHT * share, "the complementarity of ", domain, entry);
    for (let k = 0; k < values.length; k++) {
      const bound = dual.values[k] > 0 ? lower[k] : upper[k];
      if (!Number.isFinite(bound)) continue;
      note((dual.values[k] * (values[k] - bound)) / (dual.scales[k] * (scales[k] + Math.abs(bound))), k);
    }
    for (const { start, length } of domain.cones) {
      let [product, size] = [0, 0];
      for (let k = start; k < start + length; k++) {
        product += values[k] * dual.values[k];
        size += scales[k] * dual.scales[k];
      }
      note(product / size, start);
    }
  }

  private note(error: number, prefix: string, domain: Domain, entry: number): void {
    if (error <= this.error) return;
    this.error = Number.isNaN(error) ? Infinity : error;
    this.place = [prefix, domain, entry];
  }
}
