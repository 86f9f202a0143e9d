import { InputError } from "@sdproj/model";
import { quote } from "./decode.js";

/** C's and Fortran's spellings. Fortran drops the letter from a three-digit exponent: 1.0-100. */
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[eEdDqQ]([+-]?\d+)|([+-]\d{3}))?$/;
const PLAIN = /^[-+]?[\d.]+(?:[eE][-+]?\d+)?$/;

/** NaN unless the whole token is a decimal number. */
export function parseNumber(token: string): number {
  if (PLAIN.test(token)) return Number(token);
  const match = NUMBER.exec(token.includes("\u2212") ? token.replaceAll("\u2212", "-") : token);
  if (!match || (match[3] && !match[1].includes("."))) return Number.NaN;
  const exponent = match[2] ?? match[3];
  return Number(exponent ? `${match[1]}e${exponent}` : match[1]);
}

export function finiteNumber(token: string, what: string, line?: number): number {
  const value = parseNumber(token);
  if (Number.isFinite(value)) return value;
  throw notANumber(token, what, line);
}

export function notANumber(token: string, what: string, line?: number): InputError {
  let cause = "is not a number";
  if (/^\*+$/.test(token)) cause += ": the program that wrote it overflowed its field";
  else if (/^[+-]?(nan|inf)/i.test(token) || !Number.isNaN(parseNumber(token)))
    cause = "is not a finite number";
  else if (/^[+-]?\d+,\d+$/.test(token)) cause += ": write a decimal point, not a comma";
  return new InputError(`${what} ${quote(token)} ${cause}`, line);
}

/** The shortest text that reads back as the same double. */
export function formatNumber(value: number): string {
  if (!Number.isFinite(value)) throw new InputError(`${value} cannot be written: numbers must be finite`);
  return String(value);
}
