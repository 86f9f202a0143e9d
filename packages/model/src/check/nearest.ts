import { maxAbs } from "../program/numbers.js";
import type { Domain, FlatProgram } from "./flat-program.js";
import type { DenseKernels } from "./kernels.js";
import { type Multipliers, naturalResidual, type Residual } from "./natural-residual.js";
import { dualSide, primalSide, type Scaled, type ScaledPoint } from "./scales.js";
import { type Sums, sumsOf } from "./triplets.js";

/** The ratio between the penalties that are tried. */
const PENALTY_STEP = 4;
/** From a penalty that is lost in the tolerance to one whose rounding exceeds it, with room for unlike scales. */
const PENALTY_COUNT = 40;
/** Duals with errors this small are exact for costs that differ from the given ones by little more than rounding. */
const EXACT_DUALS = 1e-10;
/** Among those, a dual this many times larger than any of their errors is no error itself. */
const SEPARATION = 1e4;
const PARTS = ["variables", "rows"] as const;

type Both<T> = Record<keyof ScaledPoint, T>;

/** That x is the optimum nearest to the target, with the multipliers that should show it. */
export interface NearestClaim {
  readonly x: Float64Array;
  readonly target: Float64Array;
  readonly weights: Float64Array;
  /** Optimal duals. */
  readonly y: Float64Array;
  /** The certificate: a multiplier for each row, and one for each equation of Qx = Qx*. */
  readonly duals: Float64Array;
  readonly quadratic: Float64Array;
}

/** The largest relative error in a claim, and the variable or constraint that has it. */
export interface Shortfall {
  readonly error: number;
  readonly place: string;
}

/**
 * An optimal x is the nearest one if, for some penalty p >= 0, it minimizes distance^2 / 2 + p objective over all
 * feasible points. The multipliers of that problem are the certificate's plus p times the optimal ones. So a tiny dual
 * excuses a wrong sign only with a large p, which magnifies the duals' errors as much. Stops at the first penalty whose
 * error is within `enough`.
 */
export function nearestShortfall(
  flat: FlatProgram,
  claim: NearestClaim,
  kernels: DenseKernels,
  enough: number,
): Shortfall {
  const { x, target, weights, y, duals, quadratic } = claim;
  const primal = primalSide(flat, x);
  const residuals = (side: Both<Multipliers>): Residual[] =>
    PARTS.map((part) => naturalResidual(flat[part], primal[part], side[part], kernels));
  const relative = withUnitObjective(flat, x, y);
  const optimality = worstOf(flat, residuals(relative));
  if (optimality.error > enough) return optimality;

  const transpose = flat.A.transposed();
  const pull = sumsOf(x.map((value, j) => weights[j] * (value - target[j])));
  const own = {
    variables: transpose.times(duals, -1, flat.Q.times(quadratic, 1, pull)),
    rows: sumsOf(duals),
  };
  const optimal = {
    variables: transpose.times(y, -1, flat.Q.times(x, 1, sumsOf(flat.cost))),
    rows: sumsOf(y),
  };
  const scales = distanceScales(flat, x, weights);
  const residualsWith =
    (exposing: Both<Sums>) =>
    (penalty: number): Residual[] =>
      residuals(both((part) => ({ ...combine(own[part], penalty, exposing[part]), scales: scales[part] })));
  if (optimality.error <= EXACT_DUALS) {
    const least = SEPARATION * Math.max(optimality.error, Number.EPSILON);
    const exposing = both((part) =>
      withoutNoise(flat[part], optimal[part], relative[part], least, scales[part]),
    );
    const clear = ownPenalties(flat, residualsWith(exposing), enough);
    if (clear.error <= enough) return clear;
  }
  const strength = maxAbs(
    PARTS.map((part) => optimal[part].terms.map((terms, k) => terms / scales[part][k])),
  );
  return bestPenalty(flat, residualsWith(optimal), enough / strength, enough);
}

function both<T>(make: (part: keyof ScaledPoint) => T): Both<T> {
  return { variables: make("variables"), rows: make("rows") };
}

function bestPenalty(
  flat: FlatProgram,
  at: (penalty: number) => Residual[],
  first: number,
  enough: number,
): Shortfall {
  let previous = at(0);
  let best = worstOf(flat, previous);
  for (let k = 0; k < PENALTY_COUNT && first < Infinity && best.error > enough; k++) {
    const current = at(first * PENALTY_STEP ** k);
    for (const candidate of [current, inTheLimit(flat, previous, current)]) {
      const shortfall = worstOf(flat, candidate);
      if (shortfall.error < best.error) best = shortfall;
    }
    if (maxAbs(current.map(({ rounding }) => rounding)) > best.error) break;
    previous = current;
  }
  return best;
}

/** A dual that is no error confines the optima by itself, so each bound and cone may take the penalty that suits it. */
function ownPenalties(flat: FlatProgram, at: (penalty: number) => Residual[], enough: number): Shortfall {
  let previous = at(0);
  let previousLimit = previous;
  const least = PARTS.map((part) => new Float64Array(flat[part].lower.length).fill(Infinity));
  const best = least.map((values) => ({ values, rounding: new Float64Array(values.length) }));
  for (let penalty = 1; penalty * Number.EPSILON < 1; penalty *= PENALTY_STEP) {
    const current = at(penalty);
    const limit = inTheLimit(flat, previous, current);
    for (const candidate of [current, limit, inTheLimit(flat, previousLimit, limit, PENALTY_STEP ** 2)]) {
      candidate.forEach(({ values, rounding }, part) => {
        const sizes = values.map((value, k) => Math.abs(value) + rounding[k]);
        for (const { start, length } of flat[PARTS[part]].cones)
          sizes.fill(maxAbs([sizes.subarray(start, start + length)]), start, start + length);
        for (let k = 0; k < sizes.length; k++) if (sizes[k] < least[part][k]) least[part][k] = sizes[k];
      });
    }
    if (worstOf(flat, best).error <= enough) break;
    [previous, previousLimit] = [current, limit];
  }
  return worstOf(flat, best);
}

/**
 * Zeroes each dual, or cone of duals, below `least` of its scale. It then excuses nothing, and no penalty magnifies it.
 * The others are brought to the size of their `scales`.
 */
function withoutNoise(
  { cones }: Domain,
  duals: Sums,
  relative: Scaled,
  least: number,
  scales: Float64Array,
): Sums {
  const [values, terms] = [duals.values.slice(), duals.terms.slice()];
  const settle = (start: number, end: number): void => {
    let [isClear, size] = [false, 0];
    for (let k = start; k < end; k++) {
      isClear ||= Math.abs(relative.values[k]) > least * relative.scales[k];
      size = Math.max(size, Math.abs(duals.values[k]) / scales[k]);
    }
    for (let k = start; k < end; k++) {
      values[k] = isClear ? duals.values[k] / size : 0;
      terms[k] = isClear ? duals.terms[k] / size : 0;
    }
  };
  for (let k = 0; k < values.length; k++) settle(k, k + 1);
  for (const { start, length } of cones) settle(start, start + length);
  return { values, terms };
}

/** On a curved cone no finite penalty may do: the residual falls as 1 / p. Richardson's rule takes that term out, then the next. */
function inTheLimit(
  flat: FlatProgram,
  previous: Residual[],
  current: Residual[],
  ratio = PENALTY_STEP,
): Residual[] {
  return current.map(({ values, rounding }, part) => ({
    values: values.map((value, k) =>
      flat[PARTS[part]].isConic[k] ? (ratio * value - previous[part].values[k]) / (ratio - 1) : value,
    ),
    rounding,
  }));
}

/** The duals for the objective scaled up to size 1, lest the floor of their scales hide a small one entirely. */
function withUnitObjective(flat: FlatProgram, x: Float64Array, y: Float64Array): ScaledPoint {
  const size = Math.min(1, maxAbs([flat.cost, flat.Q.value])) || 1;
  const scaled = (v: Float64Array): Float64Array => v.map((entry) => entry / size);
  return dualSide({ ...flat, cost: scaled(flat.cost) }, scaled(x), scaled(y));
}

/**
 * The multipliers that would move a variable by its own size. They come from the distance alone, so no certificate can
 * inflate them. A variable without weight is held to the smallest weight there is.
 */
function distanceScales({ A }: FlatProgram, x: Float64Array, weights: Float64Array): Both<Float64Array> {
  const least = weights.reduce((found, weight) => (weight > 0 ? Math.min(found, weight) : found), Infinity);
  const variables = weights.map((weight, j) => (weight > 0 ? weight * (1 + Math.abs(x[j])) : least));
  const rows = new Float64Array(A.height).fill(Infinity);
  for (let k = 0; k < A.count; k++)
    rows[A.row[k]] = Math.min(rows[A.row[k]], variables[A.col[k]] / Math.abs(A.value[k]));
  return { variables, rows: rows.map((scale) => (scale < Infinity ? scale : least)) };
}

function combine(a: Sums, factor: number, b: Sums): Sums {
  return {
    values: a.values.map((value, k) => value + factor * b.values[k]),
    terms: a.terms.map((terms, k) => terms + factor * b.terms[k]),
  };
}

function worstOf(flat: FlatProgram, residuals: Residual[]): Shortfall {
  let [error, part, entry] = [0, -1, 0];
  for (const [index, { values, rounding }] of residuals.entries()) {
    for (let k = 0; k < values.length; k++) {
      const size = Math.abs(values[k]) + rounding[k];
      if (!(size <= error)) [error, part, entry] = [Number.isNaN(size) ? Infinity : size, index, k];
    }
  }
  return { error, place: part < 0 ? "" : flat[PARTS[part]].name(entry) };
}
