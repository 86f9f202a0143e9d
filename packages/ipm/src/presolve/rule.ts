import type { BlockMatrix, Point, Problem, ReductionStep } from "@sdproj/model";

/** Linear maps from a smaller problem's space back to the space of the problem that it came from. */
export interface Lifts {
  /** A positive multiple of a congruence. */
  liftPrimal(X: BlockMatrix): BlockMatrix;
  /** A dropped row gets zero. */
  liftDual(y: Float64Array): Float64Array;
  /** A positive multiple of a congruence. It keeps S = C - A*(y) only where no face was reduced. */
  liftSlack(S: BlockMatrix): BlockMatrix;
}

/** What one rule made of a problem, and the way back. A missing lift is the identity. */
export interface Rewrite extends Partial<Lifts> {
  readonly problem: Problem;
  /** The old objective over the new one. */
  readonly objectiveScale?: number;
  /** The most by which `liftSlack` magnifies an entry. */
  readonly slackScale?: number;
  /** Present when X was confined to a face of the cone. */
  readonly face?: {
    readonly steps: ReductionStep[];
    /** Replaces the lifts, because S has entries outside the face. */
    restore(point: Point): Point;
  };
}

/** A proof that no X is feasible, in the terms of the problem that the rule was given. */
export interface Contradiction {
  readonly steps: ReductionStep[];
  readonly cause: string;
}

/** Undefined where the rule changes nothing. */
export type Outcome = Rewrite | Contradiction | undefined;

export function toStep(y: Float64Array): ReductionStep {
  const rows = Array.from(y.keys()).filter((k) => y[k] !== 0);
  return { rows, multipliers: rows.map((k) => y[k]) };
}

export function toMultipliers(step: ReductionStep, rowCount: number): Float64Array {
  const y = new Float64Array(rowCount);
  step.rows.forEach((k, at) => {
    y[k] += step.multipliers[at];
  });
  return y;
}

/** A right-hand side this small beside the largest may be rounding left by whoever built the problem. */
const NEGLIGIBLE_RHS = 64 * Number.EPSILON;

/** The size up to which an entry of b is no ground for calling a problem infeasible. */
export function rhsNoise(b: Float64Array): number {
  return NEGLIGIBLE_RHS * b.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
