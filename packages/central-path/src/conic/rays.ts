import { vector } from "@sdproj/kkt";
import { type ConicPoint, sparse } from "@sdproj/model";
import type { Iterate } from "./iterate.js";
import type { ScaledProblem } from "./scaled-problem.js";

/** The shares of a ray's largest entry below which an entry may be what is left of a zero. */
const NOISE_LEVELS = [1e-12, 1e-9, 1e-6];

export interface Ray extends ConicPoint {
  readonly status: "primal_infeasible" | "dual_infeasible";
}

/**
 * The proof of infeasibility that the point holds, if any, in the original units. Each of its equations has to
 * hold against its own terms, which no choice of units changes: a large solution is not a ray.
 */
export function findRay(problem: ScaledProblem, point: Iterate, tolerance: number): Ray | undefined {
  for (const level of NOISE_LEVELS) {
    const ray = dualRay(problem, point, level, tolerance) ?? primalRay(problem, point, level, tolerance);
    if (ray) return ray;
  }
  return undefined;
}

function dualRay(problem: ScaledProblem, point: Iterate, level: number, tolerance: number): Ray | undefined {
  const { A, b, q, groups, scaling } = problem;
  if (!(vector.dot(b, point.z) < 0)) return undefined;
  const sizes = groups.shareLargest(vector.absolute(point.z));
  const z = withoutNoise(point.z, sizes, level * vector.maxNorm(sizes));
  const gain = -vector.dot(b, z);
  if (!(gain > tolerance * vector.dot(vector.absolute(b), vector.absolute(z)))) return undefined;
  const residual = sparse.addTransposedProduct(new Float64Array(q.length), A, z);
  const terms = sparse.addTransposedProduct(new Float64Array(q.length), sparse.absolute(A), sizes);
  if (!holds(residual, terms, gain, tolerance)) return undefined;
  const ray = { x: new Float64Array(q.length), s: new Float64Array(b.length), z };
  return { status: "primal_infeasible", ...problem.unscale(ray, scaling.cost / gain) };
}

function primalRay(
  problem: ScaledProblem,
  point: Iterate,
  level: number,
  tolerance: number,
): Ray | undefined {
  const { P, A, b, q, groups, scaling } = problem;
  if (!(vector.dot(q, point.x) < 0)) return undefined;
  const sizes = vector.absolute(point.x);
  const x = withoutNoise(point.x, sizes, level * vector.maxNorm(sizes));
  const gain = -vector.dot(q, x);
  if (!(gain > tolerance * vector.dot(vector.absolute(q), sizes))) return undefined;
  const curvature = sparse.addProduct(new Float64Array(q.length), P, x);
  const curvatureTerms = sparse.addProduct(new Float64Array(q.length), sparse.absolute(P), sizes);
  if (!holds(curvature, curvatureTerms, gain, tolerance)) return undefined;
  const residual = sparse.addProduct(new Float64Array(b.length), A, x);
  const terms = groups.shareLargest(sparse.addProduct(new Float64Array(b.length), sparse.absolute(A), sizes));
  const s = point.s.slice();
  for (let i = 0; i < s.length; i++) {
    if (terms[i] === 0) s[i] = 0;
    else if (groups.isInequality[i]) s[i] = Math.max(0, -residual[i]);
    residual[i] += s[i];
  }
  if (!holds(residual, terms, gain, tolerance)) return undefined;
  const ray = { x, s, z: new Float64Array(b.length) };
  return { status: "dual_infeasible", ...problem.unscale(ray, scaling.cost / gain) };
}

/** A copy of v with zeros where the size is below the threshold. Zeroes those sizes too. */
function withoutNoise(v: Float64Array, sizes: Float64Array, threshold: number): Float64Array {
  const out = v.slice();
  for (let i = 0; i < v.length; i++) if (sizes[i] < threshold) out[i] = sizes[i] = 0;
  return out;
}

function holds(residual: Float64Array, terms: Float64Array, gain: number, tolerance: number): boolean {
  return residual.every((value, i) => Math.abs(value) <= tolerance * Math.min(terms[i], gain));
}
