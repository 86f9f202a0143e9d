import { type BlockMatrix, blockLength, type Problem, type ProjectOptions } from "@sdproj/model";

export const SIDES = ["primal", "dual"] as const;
export type Side = (typeof SIDES)[number];

/** What one side is to come nearest to, flat: the squared distance is the sum of weight (value - target)^2. */
export interface Aim {
  readonly target: Float64Array;
  /** Constant over each psd block. */
  readonly weight: Float64Array;
  /** Where the user has other units: what an error in each entry counts for, at most 1. Constant likewise. */
  readonly unit?: Float64Array;
}

/** One side's answer, flat, with a bound on the norm of its error. */
export interface Answer {
  readonly value: Float64Array;
  readonly error: number;
}

export function requestedSides({ only }: ProjectOptions): Side[] {
  return only ? [only] : [...SIDES];
}

export function flatten(M: readonly ArrayLike<number>[]): Float64Array {
  const out = new Float64Array(M.reduce((sum, block) => sum + block.length, 0));
  let at = 0;
  for (const block of M) {
    out.set(block, at);
    at += block.length;
  }
  return out;
}

export function aimOf({ blocks, b }: Problem, side: Side, { target, weights }: ProjectOptions): Aim {
  if (side === "dual") {
    return {
      target: Float64Array.from(target?.y ?? new Float64Array(b.length)),
      weight: Float64Array.from(weights?.y ?? new Float64Array(b.length).fill(1)),
    };
  }
  const weight = flatten(
    blocks.map((block, index) => {
      const given = weights?.X?.[index] ?? 1;
      return typeof given === "number" ? new Float64Array(blockLength(block)).fill(given) : given;
    }),
  );
  return { target: target?.X ? flatten(target.X) : new Float64Array(weight.length), weight };
}

/** One side of a point, flat. It may be the point's own array. */
export function sideOf({ X, y }: { X: BlockMatrix; y: Float64Array }, side: Side): Float64Array {
  if (side === "dual") return y;
  return X.length === 1 ? X[0] : flatten(X);
}

export function distance({ target, weight }: Aim, value: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < value.length; i++) sum += weight[i] * (value[i] - target[i]) ** 2;
  return Math.sqrt(sum);
}

/** The plain norm of value - origin over the entries that have weight: only those have one right answer. */
export function countedNorm({ weight }: Aim, value: Float64Array, origin?: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < value.length; i++) if (weight[i] > 0) sum += (value[i] - (origin ? origin[i] : 0)) ** 2;
  return Math.sqrt(sum);
}

/** The smallest and largest positive weights, or 1 and 1 where there are none. */
export function weightRange({ weight }: Aim): { least: number; most: number } {
  let [least, most] = [Number.POSITIVE_INFINITY, 0];
  for (const w of weight) if (w > 0) [least, most] = [Math.min(least, w), Math.max(most, w)];
  return most > 0 ? { least, most } : { least: 1, most: 1 };
}

/** An answer's error as results report it: relative to 1 + its norm. */
export function relativeError(aim: Aim, { value, error }: Answer): number {
  return error / (1 + countedNorm(aim, value));
}

/** An error as the user counts it. */
export function inUnits({ unit }: Aim, error: Float64Array): Float64Array {
  return unit ? error.map((value, i) => value * unit[i]) : error;
}
