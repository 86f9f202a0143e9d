import { maxAbs } from "../program/numbers.js";
import type { FlatProgram } from "./flat-program.js";
import type { DenseKernels } from "./kernels.js";
import { type Multipliers, naturalResidual, type Residual } from "./natural-residual.js";
import { dualSide, primalSide, type Side } from "./scales.js";
import { type Sums, sumsOf } from "./triplets.js";

/** The ratio between the penalties that are tried. */
const PENALTY_STEP = 4;
/** From a penalty that is lost in the tolerance to one whose rounding exceeds it, with room for unlike scales. */
const PENALTY_COUNT = 40;
const PARTS = ["variables", "rows"] as const;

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
 * feasible points. The multipliers of that problem are the certificate's plus p times the optimal ones. So no dual is
 * ever declared nonzero: a tiny one excuses a wrong sign only with a large p, which magnifies its own error as much.
 * Stops at the first penalty whose error is within `enough`.
 */
export function nearestShortfall(
  flat: FlatProgram,
  claim: NearestClaim,
  kernels: DenseKernels,
  enough: number,
): Shortfall {
  const { x, target, weights, y, duals, quadratic } = claim;
  const primal = primalSide(flat, x);
  const residuals = (side: Record<keyof Side, Multipliers>): Residual[] =>
    PARTS.map((part) => naturalResidual(flat[part], primal[part], side[part], kernels));
  const optimality = worstOf(flat, residuals(withUnitObjective(flat, x, y)));
  if (optimality.error > enough) return optimality;

  const transpose = flat.A.transposed();
  const reduced = transpose.times(y, -1, flat.Q.times(x, 1, sumsOf(flat.cost)));
  const pull = sumsOf(x.map((value, j) => weights[j] * (value - target[j])));
  const leftOver = transpose.times(duals, -1, flat.Q.times(quadratic, 1, pull));
  const scales = distanceScales(flat, x, weights);
  const at = (penalty: number): Residual[] =>
    residuals({
      variables: { ...combine(leftOver, penalty, reduced), scales: scales.variables },
      rows: { ...combine(sumsOf(duals), penalty, sumsOf(y)), scales: scales.rows },
    });

  let previous = at(0);
  let best = worstOf(flat, previous);
  const strength = maxAbs([
    reduced.terms.map((terms, j) => terms / scales.variables[j]),
    y.map((dual, i) => dual / scales.rows[i]),
  ]);
  for (let k = 0; k < PENALTY_COUNT && strength > 0 && best.error > enough; k++) {
    const current = at((enough / strength) * PENALTY_STEP ** k);
    for (const candidate of [current, inTheLimit(flat, previous, current)]) {
      const shortfall = worstOf(flat, candidate);
      if (shortfall.error < best.error) best = shortfall;
    }
    previous = current;
  }
  return best.error >= optimality.error ? best : optimality;
}

/** On a curved cone no finite penalty may do: the residual falls as 1 / p. Richardson's rule takes that term out. */
function inTheLimit(flat: FlatProgram, previous: Residual[], current: Residual[]): Residual[] {
  return current.map(({ values, rounding }, part) => ({
    values: values.map((value, k) =>
      flat[PARTS[part]].isConic[k]
        ? (PENALTY_STEP * value - previous[part].values[k]) / (PENALTY_STEP - 1)
        : value,
    ),
    rounding,
  }));
}

/** The duals for the objective scaled up to size 1, lest the floor of their scales hide a small one entirely. */
function withUnitObjective(flat: FlatProgram, x: Float64Array, y: Float64Array): Side {
  const size = Math.min(1, maxAbs([flat.cost, flat.Q.value])) || 1;
  const scaled = (v: Float64Array): Float64Array => v.map((entry) => entry / size);
  return dualSide({ ...flat, cost: scaled(flat.cost) }, scaled(x), scaled(y));
}

/**
 * The multipliers that would move a variable by its own size. They come from the distance alone, so no certificate can
 * inflate them. A variable without weight is held to the smallest weight there is.
 */
function distanceScales(
  { A }: FlatProgram,
  x: Float64Array,
  weights: Float64Array,
): Record<keyof Side, Float64Array> {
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
