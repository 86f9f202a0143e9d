import { flatValues } from "../check/flat-program.js";
import { flatten } from "../check/flatten.js";
import { InfeasibilityProof } from "../check/infeasibility.js";
import { maxAbs } from "../program/numbers.js";
import type { Program, ProgramValues } from "../program/program.js";

/** Steps below these shares of the largest are left out, by the first that still leaves a ray. */
const NOISE_LEVELS = [1e-4, 1e-6, 1e-8, 0];

/** A valid ray's steps by variable, without those that are a solver's noise. The largest has size 1. */
export function namedRay(
  program: Program,
  ray: ProgramValues,
  tolerance: number,
): Record<string, number | number[][]> {
  const proof = new InfeasibilityProof(flatten(program), false);
  const given = flatValues(program, ray);
  const largest = maxAbs([given]);
  const candidates = NOISE_LEVELS.map((level) =>
    given.map((step) => (Math.abs(step) > level * largest ? step : 0)),
  );
  const steps = candidates.find((candidate) => !proof.findFault([candidate], tolerance)) ?? given;
  const size = maxAbs([steps]);
  const named: [string, number | number[][]][] = [];
  for (const [j, { name }] of program.scalars.entries())
    if (steps[j] !== 0) named.push([name, steps[j] / size]);
  let at = program.scalars.length;
  for (const { name, size: n } of program.matrices) {
    const rows = Array.from({ length: n }, (_, i) =>
      Array.from(steps.subarray(at + i * n, at + (i + 1) * n), (step) => step / size),
    );
    if (maxAbs(rows) > 0) named.push([name, rows]);
    at += n * n;
  }
  return Object.fromEntries(named);
}
