import type { Domain } from "./flat-program.js";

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

/** Keeps the largest relative error that it is shown. */
export class WorstRow {
  private prefix = "";
  private domain: Domain | undefined = undefined;
  private entry = 0;

  /** @param error Smaller errors are not told apart, which saves the search for those of cones. */
  constructor(public error = 0) {}

  get place(): string | null {
    return this.domain ? this.prefix + this.domain.name(this.entry) : null;
  }

  note(error: number, prefix: string, domain: Domain, entry: number): void {
    if (error <= this.error) return;
    this.error = Number.isNaN(error) ? Infinity : error;
    this.prefix = prefix;
    this.domain = domain;
    this.entry = entry;
  }
}
