import { MOST_TRIALS, SHORTEST_NEWTON_STEP } from "./tolerances.js";

/**
 * A wrong guess at a face sends the step far along a flat direction. It should get just across to the next face, so
 * this searches for an error a little above the limit. Past the crossing the error is about linear in the length, which
 * suits the secant method. Returns the error of the last length that it tried.
 */
export function longestStep(errorAt: (length: number) => number, limit: number): number {
  let last = errorAt(1);
  let [short, long, error] = [SHORTEST_NEWTON_STEP, 1, last];
  let slope = error;
  for (let k = 0; k < MOST_TRIALS && !(error <= 2 * limit); k++) {
    const secant = long - (error - 1.5 * limit) / slope;
    const length = secant > short && secant < long ? secant : Math.sqrt(short * long);
    last = errorAt(length);
    if (last <= limit) short = length;
    else [slope, long, error] = [(error - last) / (long - length), length, last];
  }
  return last === error ? last : errorAt(long);
}
