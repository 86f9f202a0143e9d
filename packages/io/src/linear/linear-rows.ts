import { type AffineForm, type Bounds, InputError, type Program } from "@sdproj/model";
import { mergeTerms } from "../forms.js";
import { quote } from "../text/decode.js";
import { refuseCones, type WriteOptions, warnOfAuxiliary } from "../write-options.js";
import { DOUBTFUL_BOUND } from "./bound-values.js";

/** lower <= the sum of the terms <= upper */
export interface LinearRow extends Required<Bounds> {
  readonly name: string;
  readonly terms: NonNullable<AffineForm["scalars"]>;
}

/** The rows of a program that MPS and LP can hold, each with its constant moved into its bounds. */
export function linearRows(program: Program, format: string, options: WriteOptions): LinearRow[] {
  const { scalars, matrices, constraints } = program;
  if (matrices.length > 0) {
    const what = `the matrix variable ${quote(matrices[0].name)}`;
    throw new InputError(`${format} cannot hold ${what}; write CBF, SDPA or JSON`);
  }
  refuseCones(program, format, []);
  warnOfAuxiliary(program, format, options);
  const rows = constraints
    .filter((constraint) => constraint.kind === "linear")
    .map(({ name, form, lower = -Infinity, upper = Infinity }) => {
      const { constant, scalars: terms } = mergeTerms([form]);
      return { name, terms, lower: lower - constant, upper: upper - constant };
    });
  const huge = scalars.find(hasHugeBound) ?? rows.find(hasHugeBound);
  if (huge) {
    options.onWarning?.(
      `${quote(huge.name)} has a bound of size 1e20 or more, which HiGHS reads as infinite, as sdproj does from 1e30`,
    );
  }
  return rows;
}

/** The objective with a cost for every variable, since only a term declares one, or fixes its place. */
export function denseCosts({ objective, scalars }: Program): Float64Array {
  const costs = new Float64Array(scalars.length);
  for (const [j, value] of objective.scalars ?? []) costs[j] += value;
  return costs;
}

function hasHugeBound({ lower = 0, upper = 0 }: Bounds): boolean {
  const isHuge = (bound: number): boolean => Number.isFinite(bound) && Math.abs(bound) >= DOUBTFUL_BOUND;
  return isHuge(lower) || isHuge(upper);
}
