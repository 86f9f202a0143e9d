import { InputError } from "./input-error.js";

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** A value as a message should show it, so that the text "1" is not taken for the number. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return isList(value) ? "an array" : typeof value === "object" && value ? "an object" : String(value);
}

export function isIndex(value: unknown, count: number): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < count;
}

export function requireObject(what: string, value: unknown): void {
  if (typeof value !== "object" || value === null || isList(value)) {
    throw new InputError(`${what} must be an object, not ${show(value)}`);
  }
}

/** Catches an object of another layout, whose parts would all count as missing. An earlier result passes. */
export function requireParts(what: string, value: object, parts: readonly string[]): void {
  requireObject(what, value);
  const keys = Object.keys(value);
  if (keys.length === 0 || keys.some((key) => parts.includes(key))) return;
  throw new InputError(`${what} has ${show(keys[0])}, but its parts are named ${parts.join(", ")}`);
}

export function requireList(what: string, value: unknown, length?: number): void {
  if (!isList(value)) throw new InputError(`${what} must be an array, not ${show(value)}`);
  if (length !== undefined && value.length !== length) {
    throw new InputError(`${what} has length ${value.length}, but needs length ${length}`);
  }
}

export function requireFinite(what: string, value: unknown): void {
  if (!Number.isFinite(value)) throw new InputError(`${what} must be a finite number, not ${show(value)}`);
}

export function requireSize(what: string, value: unknown): void {
  if (!Number.isInteger(value) || (value as number) < 1) {
    throw new InputError(`${what} must be a positive integer, not ${show(value)}`);
  }
}

export function requireNumbers(what: string, values: ArrayLike<number>, length?: number): void {
  requireList(what, values, length);
  // The engine's own searches are quick even before any of our code has been compiled.
  if (
    values instanceof Float64Array &&
    !values.includes(NaN) &&
    !values.includes(Infinity) &&
    !values.includes(-Infinity)
  )
    return;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) requireFinite(`${what}[${i}]`, values[i]);
  }
}

export function requireWeight(what: string, value: number): void {
  requireFinite(what, value);
  if (value < 0) throw new InputError(`${what} must not be negative, but is ${value}`);
}

export function requireWeights(what: string, values: ArrayLike<number>, length: number): void {
  requireNumbers(what, values, length);
  for (let i = 0; i < length; i++) if (values[i] < 0) requireWeight(`${what}[${i}]`, values[i]);
}

/** Mirror entries may differ by this share of the largest entry: a computed product's rounding, not a typo. */
export const SYMMETRY_TOLERANCE = 1e-9;

/** Checks all n x n entries of a symmetric matrix. */
export function requireSymmetric(what: string, values: ArrayLike<number>, n: number): void {
  if (isList(values?.[0]))
    throw new InputError(`${what} must be one array of all ${n * n} entries, as rows.flat() gives it`);
  requireNumbers(what, values, n * n);
  let largest = 0;
  for (let i = 0; i < n * n; i++) largest = Math.max(largest, Math.abs(values[i]));
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) {
      const upper = values[i * n + j];
      const lower = values[j * n + i];
      if (Math.abs(upper - lower) > SYMMETRY_TOLERANCE * largest) {
        throw new InputError(
          `${what} is not symmetric: (${i}, ${j}) is ${upper}, but (${j}, ${i}) is ${lower}`,
        );
      }
    }
  }
}
