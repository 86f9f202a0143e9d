import { psdViolation } from "../program/psd-violation.js";
import { dualCone, relativeViolation } from "./cone-membership.js";
import type { Domain, FlatProgram } from "./flat-program.js";
import type { Sums, Triplets } from "./triplets.js";

export interface RowError {
  /** The largest violation of a row, bound, cone or dual equation, each relative to its own terms. */
  rowError: number;
  /** Where that is, as a phrase. Null if nothing is violated. */
  worstRow: string | null;
}

/** A vector, and what each entry's violation is measured against. */
export interface Scaled {
  readonly values: Float64Array;
  readonly scales: Float64Array;
}

/**
 * The scales of the sums Mv + constants, and of v itself. A sum's is the size of its terms, plus a floor for sums
 * whose terms all vanish: 1, or the coefficient nearest to 1 if all are on one side of it.
 */
export function scalesOf(M: Triplets, v: Float64Array, sums: Sums): [entries: Scaled, sums: Scaled] {
  const { count, row, value, height } = M;
  const [least, most] = [new Float64Array(height).fill(Infinity), new Float64Array(height)];
  for (let k = 0; k < count; k++) {
    const size = Math.abs(value[k]);
    if (size < least[row[k]]) least[row[k]] = size;
    if (size > most[row[k]]) most[row[k]] = size;
  }
  const scales = sums.terms.map(
    (terms, i) => terms + (most[i] > 0 ? Math.min(Math.max(1, least[i]), most[i]) : 1),
  );
  return [
    { values: v, scales: v.map((entry) => 1 + Math.abs(entry)) },
    { values: sums.values, scales },
  ];
}

/** Keeps the largest relative violation that it is shown. */
export class WorstRow {
  private error = 0;
  private place: (() => string) | undefined;

  constructor(private readonly psd = psdViolation) {}

  get result(): RowError {
    return { rowError: this.error, worstRow: this.place?.() ?? null };
  }

  primal(domain: Domain, { values, scales }: Scaled): void {
    const { lower, upper } = domain;
    for (let k = 0; k < values.length; k++) {
      const bound = values[k] < lower[k] ? lower[k] : values[k] > upper[k] ? upper[k] : undefined;
      if (bound !== undefined)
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

  private note(error: number, prefix: string, domain: Domain, entry: number): void {
    if (error <= this.error) return;
    this.error = Number.isNaN(error) ? Infinity : error;
    this.place = () => prefix + domain.name(entry);
  }
}

/** `values` is Ax + constants, and `reduced` is Qx + cost - A'y. */
export function rowErrorAt(
  flat: FlatProgram,
  primal: { x: Float64Array; values: Sums },
  dual?: { y: Float64Array; reduced: Sums },
  psd = psdViolation,
): RowError {
  const worst = new WorstRow(psd);
  const [x, values] = scalesOf(flat.A, primal.x, primal.values);
  worst.primal(flat.variables, x);
  worst.primal(flat.rows, values);
  if (dual) {
    const [y, reduced] = scalesOf(flat.A.transposed(), dual.y, dual.reduced);
    worst.dual(flat.variables, reduced);
    worst.dual(flat.rows, y);
  }
  return worst.result;
}
