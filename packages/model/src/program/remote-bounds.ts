import { forForms, formAt } from "./evaluate.js";
import type { Bounds, Program, ProgramResult, ProgramValues } from "./program.js";
import { interval } from "./shape.js";

/** A bound is remote from this size on, if it also dwarfs the program's smaller numbers by `GAP`. */
const LEAST_REMOTE = 1e6;
const GAP = 1e3;

export interface Relaxation {
  readonly relaxed: Program;
  /** Whether a result of the relaxed program stands for the whole one. */
  admits(result: ProgramResult): boolean;
}

/**
 * The program without the bounds, such as 1e9, that only stand for "no limit" but would set the scale of the whole
 * problem. A solution strictly within them is one of the program too, with the same duals and dimensions.
 */
export function withoutRemoteBounds(program: Program): Relaxation | undefined {
  const limit = remoteSize(program);
  const checks: ((values: ProgramValues) => boolean)[] = [];
  const relax = <T extends Bounds>(
    item: T,
    constant: number,
    valueAt: (values: ProgramValues) => number,
  ): T => {
    const [lower, upper] = interval(item);
    const dropsLower = lower > -Infinity && constant - lower >= limit;
    const dropsUpper = upper < Infinity && upper - constant >= limit;
    if (lower >= upper || !(dropsLower || dropsUpper)) return item;
    checks.push(
      (values) => (!dropsLower || valueAt(values) > lower) && (!dropsUpper || valueAt(values) < upper),
    );
    return { ...item, lower: dropsLower ? -Infinity : lower, upper: dropsUpper ? Infinity : upper };
  };
  const scalars = program.scalars.map((item, k) => relax(item, 0, (values) => values.scalars[k]));
  const constraints = program.constraints.map((item) =>
    item.kind === "linear"
      ? relax(item, item.form.constant ?? 0, (values) => formAt(program, item.form, values))
      : item,
  );
  if (checks.length === 0) return undefined;
  return {
    relaxed: { ...program, scalars, constraints },
    admits(result) {
      const isBounded = result.status !== "dual_infeasible" && result.primal?.status !== "unattained";
      return result.status === "primal_infeasible" || (isBounded && checks.every((check) => check(result)));
    },
  };
}

/** The least size among the bounds and the constants that is remote, or Infinity. */
function remoteSize({ scalars, constraints }: Program): number {
  const sizes = scalars.flatMap(interval);
  for (const item of constraints) {
    forForms(item, ({ constant = 0 }) => {
      for (const bound of item.kind === "linear" ? interval(item) : [0]) sizes.push(bound - constant);
    });
  }
  const sorted = Float64Array.from(sizes, Math.abs).sort();
  return sorted.find((size, k) => size >= LEAST_REMOTE && size >= GAP * (sorted[k - 1] ?? 0)) ?? Infinity;
}
