import { InputError } from "@sdproj/model";
import { quote } from "./decode.js";

/** C's and Fortran's spellings. Fortran drops the letter from a three-digit exponent: 1.0-100. */
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[eEdDqQ]([+-]?\d+)|([+-]\d{3}))?$/;
const [PLUS, MINUS, POINT, ZERO, UPPER_E, LOWER_E] = [43, 45, 46, 48, 69, 101];
/** An integer below 2^53 times or over one of these is correctly rounded, since both are exact. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The number between two positions if it is spelt as in C, and otherwise NaN. Short ones need no substring. */
export function plainNumber(text: string, start: number, end: number): number {
  const first = text.charCodeAt(start);
  const digitsStart = first === MINUS || first === PLUS ? start + 1 : start;
  let at = digitsStart;
  let mantissa = 0;
  let point = -1;
  let code = 0;
  for (; at < end; at++) {
    code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) mantissa = mantissa * 10 + (code - ZERO);
    else if (code === POINT && point < 0) point = at;
    else break;
  }
  if (at - digitsStart <= (point < 0 ? 0 : 1)) return Number.NaN;
  let power = point < 0 ? 0 : point + 1 - at;
  if (at < end) {
    if (code !== LOWER_E && code !== UPPER_E) return Number.NaN;
    const sign = text.charCodeAt(++at);
    if (sign === MINUS || sign === PLUS) at++;
    if (at >= end) return Number.NaN;
    let exponent = 0;
    for (; at < end; at++) {
      code = text.charCodeAt(at);
      if (code < ZERO || code > ZERO + 9) return Number.NaN;
      exponent = exponent * 10 + (code - ZERO);
    }
    power += sign === MINUS ? -exponent : exponent;
  }
  if (mantissa > Number.MAX_SAFE_INTEGER || power > 22 || power < -22) return Number(text.slice(start, end));
  const size = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
  return first === MINUS ? -size : size;
}

/** NaN unless the whole token is a decimal number. */
export function parseNumber(token: string): number {
  const plain = plainNumber(token, 0, token.length);
  if (!Number.isNaN(plain)) return plain;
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
