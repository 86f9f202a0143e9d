import { formAt } from "./evaluate.js";
import { scalarCount } from "./packed-terms.js";
import type { AffineForm, Program, ProgramValues } from "./program.js";

/** Below this ratio between p and q, a rotated cone loses too few digits to matter. */
const LOPSIDED = 100;

/**
 * For some rotated constraints, by index, an s that states 2 p q >= ||x||^2 in p / s and q s instead. The cone is
 * solved through p + q and p - q, in which a sum of squares of 1e10 would drown its partner 1/2.
 */
export type Balance = ReadonlyMap<number, number>;

/** Evens out the cones that are lopsided at these values, or without any, those whose p and q are constants. */
export function balanceAt(program: Program, values?: ProgramValues): Balance {
  const sizeOf = (form: AffineForm): number => {
    if (values) return formAt(program, form, values);
    return isConstant(form) ? (form.constant ?? 0) : 0;
  };
  const balance = new Map<number, number>();
  for (let index = 0; index < program.constraints.length; index++) {
    const constraint = program.constraints[index];
    if (constraint.kind !== "rotated") continue;
    let p = sizeOf(constraint.forms[0]);
    let q = sizeOf(constraint.forms[1]);
    if (values) {
      // At a point outside the cone, the side that is not constant has yet to grow.
      const half = constraint.forms.slice(2).reduce((sum, form) => sum + sizeOf(form) ** 2 / 2, 0);
      if (isConstant(constraint.forms[1]) && q > 0) p = Math.max(p, half / q);
      else if (isConstant(constraint.forms[0]) && p > 0) q = Math.max(q, half / p);
    }
    // A power of two scales without rounding.
    if (p > 0 && q > 0 && Math.max(p / q, q / p) >= LOPSIDED && Number.isFinite(p / q + q / p))
      balance.set(index, 2 ** Math.round(Math.log2(p / q) / 2));
  }
  return balance;
}

function isConstant(form: AffineForm): boolean {
  return scalarCount(form) === 0 && !form.matrices?.length;
}

/** The factor on one form of a constraint. Its dual has the same factor on the corresponding multiplier. */
export function formFactor(balance: Balance, constraint: number, form: number): number {
  const s = balance.get(constraint) ?? 1;
  return form === 0 ? 1 / s : form === 1 ? s : 1;
}
