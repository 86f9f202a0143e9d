import type { Backend } from "@sdproj/linalg";
import type { Point, Problem, ReductionStep } from "@sdproj/model";
import { maxAbs, norm } from "../vector.js";
import { addEntry, type Groups, groupBy, membersOf, submatrix } from "./entries.js";

/** The part of one psd block, or the one scalar, on which a step's matrix D = -A*(y) is positive definite. */
export interface Exposure {
  readonly block: number;
  /** The positions in the step of the rows that take part. */
  readonly members: number[];
  readonly removed: number[];
  readonly kept: number[];
  /** The Cholesky factor of D on the removed indices. */
  readonly factor: Float64Array;
  /** The face is the range of [I; coefficients], in the order kept, removed. Missing means zero. */
  readonly coefficients?: Float64Array;
}

export interface Round {
  readonly step: ReductionStep;
  readonly exposures: Exposure[];
}

interface Attempt {
  readonly point: Point;
  /** An estimate of the largest DIMACS error that the completion adds. */
  readonly error: number;
  /** Whether the shift, rather than rounding, sets that error. */
  readonly shiftDominates: boolean;
}

/** The negative eigenvalues to allow S, relative to C: from rounding level upward, by factors of 4. */
const SHIFTS = Array.from({ length: 26 }, (_, power) => 1e-15 * 4 ** power);
/** A completion this good is not worth another search. */
const GOOD_ERROR = 1e-12;

/**
 * Given S psd on the face, adds the least multiple of each step that makes S + shift I psd on the whole cone.
 * Where the dual optimum is not attained, the multiples grow as 1 / shift, and rounding with them; the shift is
 * chosen to balance the two.
 */
export function completeSlack(problem: Problem, point: Point, rounds: Round[], backend: Backend): Point {
  const byRow = groupBy(problem.A.constraint, problem.b.length);
  let best: Attempt | undefined;
  // The least multiple leaves S singular, which can make the next round's huge. Room to spare may be cheaper.
  for (const spare of rounds.length > 1 ? [false, true] : [false]) {
    let low = 0;
    let high = SHIFTS.length;
    while (low < high && !(best && best.error <= GOOD_ERROR)) {
      const middle = high === SHIFTS.length && low === 0 ? 3 : (low + high) >> 1;
      const tried = attempt(problem, byRow, point, rounds, SHIFTS[middle], spare, backend);
      if (tried && (!best || tried.error < best.error)) best = tried;
      if (tried?.shiftDominates) high = middle;
      else low = middle + 1;
    }
  }
  return best?.point ?? point;
}

function attempt(
  { blocks, A, C }: Problem,
  byRow: Groups,
  start: Point,
  rounds: Round[],
  relativeShift: number,
  spare: boolean,
  backend: Backend,
): Attempt | undefined {
  const costSize = 1 + maxAbs(C.value);
  const y = start.y.slice();
  const S = start.S.map((block) => block.slice());
  for (const { step, exposures } of rounds.toReversed()) {
    const multiples = new Float64Array(step.rows.length);
    for (const exposure of exposures) {
      const { block, removed, factor } = exposure;
      let multiple = -S[block][removed[0]] / factor[0] ** 2;
      if (blocks[block].kind === "psd") {
        multiple = leastMultiple(S[block], blocks[block].size, exposure, relativeShift * costSize, backend);
        if (spare && step !== rounds[0].step) multiple = Math.max(2 * multiple, multiple + costSize);
      }
      if (!Number.isFinite(multiple)) return undefined;
      for (const at of exposure.members) multiples[at] = Math.max(multiples[at], multiple);
    }
    step.rows.forEach((k, at) => {
      const change = multiples[at] * step.multipliers[at];
      y[k] += change;
      for (const e of membersOf(byRow, k))
        addEntry(S[A.block[e]], blocks[A.block[e]], A, e, -change * A.value[e]);
    });
  }
  const rounding = (Number.EPSILON * norm(Float64Array.from(S, norm))) / costSize;
  if (!Number.isFinite(rounding)) return undefined;
  return {
    point: { X: start.X, y, S },
    error: Math.max(rounding, relativeShift),
    shiftDominates: relativeShift >= rounding,
  };
}

/**
 * The least t with S + shift I + t D psd, by the Schur complement of the face's part; NaN if there is none.
 * The removed part takes no shift, so that S is psd outright wherever the dual optimum is attained.
 */
function leastMultiple(
  S: Float64Array,
  n: number,
  exposure: Exposure,
  shift: number,
  backend: Backend,
): number {
  const { kept, removed, factor, coefficients } = exposure;
  const k = kept.length;
  const r = removed.length;
  const face = submatrix(S, n, kept, kept);
  const cross = submatrix(S, n, removed, kept);
  const excess = submatrix(S, n, removed, removed);
  for (let i = 0; i < k; i++) face[i * (k + 1)] += shift;
  if (coefficients) {
    backend.gemm("T", "N", k, k, r, 1, cross, coefficients, 1, face);
    backend.gemm("N", "N", r, k, r, 1, excess, coefficients, 1, cross);
    backend.gemm("T", "N", k, k, r, 1, coefficients, cross, 1, face);
  }
  if (!backend.cholesky(k, face)) return Number.NaN;
  backend.trsm("right", "T", r, k, face, cross);
  backend.gemm("N", "T", r, r, k, 1, cross, cross, -1, excess);
  backend.trsm("left", "N", r, r, factor, excess);
  backend.trsm("right", "T", r, r, factor, excess);
  const values = new Float64Array(r);
  return backend.eigen(r, excess, values, false) ? values[r - 1] : Number.NaN;
}
