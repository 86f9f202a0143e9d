import { InputError, type ProgramScalar } from "@sdproj/model";
import { finiteBounds } from "../forms.js";
import { quote, type ReadOptions } from "../text/decode.js";
import { finiteNumber } from "../text/number.js";

/** By convention, a bound of this size stands for none. */
const MPS_INFINITY = 1e30;

export interface Column {
  readonly name: string;
  readonly index: number;
  lower?: { readonly value: number; readonly line: number; readonly type: string };
  upper?: Column["lower"];
  semicontinuous?: boolean;
}

export const BOUNDS_WITH_VALUE = /^(UP|LO|FX|LI|UI|SC)$/;

export function boundValue(token: string, what: string, line: number): number {
  if (/^[+-]?inf(inity)?$/i.test(token)) return token.startsWith("-") ? -Infinity : Infinity;
  const value = finiteNumber(token, what, line);
  return Math.abs(value) >= MPS_INFINITY ? value * Infinity : value;
}

export function setBound(column: Column, type: string, value: number, line: number): void {
  const set = (side: "lower" | "upper", to: number): void => {
    const earlier = column[side];
    // FR and BV set both sides, and writers follow them with a line that narrows one.
    if (earlier && earlier.value !== to && earlier.type !== "FR" && earlier.type !== "BV") {
      const what = `the ${side} bound of ${quote(column.name)}`;
      throw new InputError(`repeated entry: ${what} is also on line ${earlier.line}`, line);
    }
    if (to === (side === "lower" ? Infinity : -Infinity)) {
      throw new InputError(`the ${side} bound of ${quote(column.name)} cannot be ${to}`, line);
    }
    column[side] = { value: to, line, type };
  };
  if (!/^(UP|LO|FX|LI|UI|SC|FR|MI|PL|BV)$/.test(type))
    throw new InputError(`unknown bound type ${quote(type)}`, line);
  if (/LO|LI|FX/.test(type)) set("lower", value);
  if (/UP|UI|FX|SC/.test(type)) set("upper", type === "SC" && value === 0 ? Infinity : value);
  if (/FR|MI/.test(type)) set("lower", -Infinity);
  if (/FR|PL/.test(type)) set("upper", Infinity);
  if (type === "SC") column.semicontinuous = true;
  if (type === "BV") {
    column.lower ??= { value: 0, line, type };
    column.upper ??= { value: 1, line, type };
  }
}

export function toScalar(
  { name, lower, upper, semicontinuous }: Column,
  options: ReadOptions,
): ProgramScalar {
  let least = lower?.value ?? 0;
  if (!lower && upper && upper.value < 0) {
    least = -Infinity;
    const what = `${quote(name)} has a negative upper bound and no lower one`;
    options.onWarning?.(
      `line ${upper.line}: ${what}, so it is unbounded below; add an LO or MI line to be sure`,
    );
  }
  return { name, ...finiteBounds(semicontinuous ? Math.min(least, 0) : least, upper?.value) };
}
