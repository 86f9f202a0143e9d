import { formatNumber } from "./markup.js";

/** The significant digits of a number in a table. */
export const DIGITS = 6;

export function isNoise(value: number, noise = 0): boolean {
  return Math.abs(value) <= noise;
}

export function withoutNoise(value: number, noise?: number): number {
  return isNoise(value, noise) ? 0 : value;
}

/** Whether two numbers differ by more than the noise, and by more than the solver's relative accuracy. */
export function differ(a: number, b: number, noise = 0): boolean {
  return Math.abs(a - b) > Math.max(noise, 10 ** -(DIGITS + 1) * Math.max(Math.abs(a), Math.abs(b)));
}

/** Stands in for a plot, which would blow the largest of these up to its full height. */
export function describeZeros(largest: number): string {
  return largest === 0 ? "All are zero." : `All are within ${formatNumber(largest, 2)} of zero.`;
}
