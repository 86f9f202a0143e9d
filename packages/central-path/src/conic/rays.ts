import { vector } from "@sdproj/kkt";
import { type ConicPoint, type SparseColumns, sparse } from "@sdproj/model";
import type { ScaledProblem } from "./scaling/scaled-problem.js";
import { EXACT } from "./tolerances.js";

/** Noise goes in a few rounds of trimming. What is still unravelling after this many is no ray. */
const MOST_ROUNDS = 12;

export interface Ray extends ConicPoint {
  readonly status: "primal_infeasible" | "dual_infeasible";
}

/**
 * The proof of infeasibility that the point holds, if any, in the original units. Each of its equations has to hold
 * against its own terms, which no choice of units changes. The entries in an equation that does not are set to
 * zero: a ray loses only its noise that way, and a large solution unravels.
 */
export function findRay(problem: ScaledProblem, point: ConicPoint, tolerance: number): Ray | undefined {
  return (
    dualRay(problem, point.z.slice(), tolerance) ?? primalRay(problem, point.x.slice(), point.s, tolerance)
  );
}

function dualRay(problem: ScaledProblem, z: Float64Array, tolerance: number): Ray | undefined {
  const { A, b, q, groups, scaling } = problem;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const gain = gainOf(b, problem.floors.rows, z, tolerance);
    if (!gain) break;
    const sizes = groups.shareLargest(vector.absolute(z));
    const isNoise = new Float64Array(z.length);
    for (let j = 0; j < q.length; j++) {
      if (holds(A, j, z, sizes, gain, tolerance)) continue;
      for (let p = A.start[j]; p < A.start[j + 1]; p++) isNoise[A.index[p]] = 1;
    }
    if (!isNoise.includes(1)) {
      const [x, s] = [new Float64Array(q.length), new Float64Array(b.length)];
      return { status: "primal_infeasible", x, s, z: vector.times(z, scaling.rows, 1 / gain) };
    }
    groups.shareLargest(isNoise);
    for (let i = 0; i < z.length; i++) if (isNoise[i]) z[i] = 0;
  }
  return undefined;
}

function primalRay(
  problem: ScaledProblem,
  x: Float64Array,
  slack: Float64Array,
  tolerance: number,
): Ray | undefined {
  const { P, A, b, q, groups, scaling } = problem;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const gain = gainOf(q, problem.floors.columns, x, tolerance);
    if (!gain) break;
    const sizes = vector.absolute(x);
    const image = sparse.addProduct(new Float64Array(b.length), A, x);
    const terms = groups.shareLargest(
      sparse.addProduct(new Float64Array(b.length), sparse.absolute(A), sizes),
    );
    const s = slack.map((value, i) =>
      terms[i] === 0 ? 0 : groups.isInequality[i] ? Math.max(0, -image[i]) : value,
    );
    const isFaulty = image.map((value, i) =>
      Number(!(Math.abs(value + s[i]) <= tolerance * Math.min(terms[i], gain))),
    );
    const isNoise = sparse.addTransposedProduct(new Float64Array(q.length), sparse.absolute(A), isFaulty);
    for (let j = 0; j < q.length; j++) {
      if (holds(P, j, x, sizes, gain, tolerance)) continue;
      for (let p = P.start[j]; p < P.start[j + 1]; p++) isNoise[P.index[p]] = 1;
    }
    if (!isFaulty.includes(1) && isNoise.every((count) => count === 0)) {
      const { columns, rows } = scaling.costs;
      const ray = {
        x: vector.times(x, columns, 1 / gain),
        s: vector.times(s, rows, 1 / gain),
        z: new Float64Array(b.length),
      };
      return { status: "dual_infeasible", ...problem.unscale(ray) };
    }
    for (let j = 0; j < x.length; j++) if (isNoise[j] > 0) x[j] = 0;
  }
  return undefined;
}

/** -costs'v, or 0 unless that is clearly positive. Costs that are only rounding beside their floors prove nothing. */
function gainOf(costs: Float64Array, floors: Float64Array, v: Float64Array, tolerance: number): number {
  const gain = -vector.dot(costs, v);
  const noise = vector.combine(new Float64Array(v.length), tolerance, vector.absolute(costs), EXACT, floors);
  return gain > vector.dot(noise, vector.absolute(v)) ? gain : 0;
}

/** Whether column j of M is orthogonal to v, beside both its terms and the gain. */
function holds(
  M: SparseColumns,
  j: number,
  v: Float64Array,
  sizes: Float64Array,
  gain: number,
  tolerance: number,
): boolean {
  let [sum, terms] = [0, 0];
  for (let p = M.start[j]; p < M.start[j + 1]; p++) {
    sum += M.value[p] * v[M.index[p]];
    terms += Math.abs(M.value[p]) * sizes[M.index[p]];
  }
  return Math.abs(sum) <= tolerance * Math.min(terms, gain);
}
