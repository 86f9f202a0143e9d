import { dot } from "../program/numbers.js";
import { dualCone, isWithin, orderOf } from "./cone-membership.js";
import type { FlatCone } from "./flat-program.js";
import type { DenseKernels } from "./kernels.js";

/** Enough to find a root to the last bit. */
const BISECTIONS = 64;
/** Beyond this ratio r / s, a ray of the exponential cone is on an axis to rounding. */
const LARGEST_RATIO = 1e17;
/** exp overflows a little above this. */
const LARGEST_EXPONENT = 700;

/** The point of a cone nearest to v, which has the cone's entries alone. */
export function projectOnCone(cone: FlatCone, v: Float64Array, kernels: DenseKernels): Float64Array {
  if (cone.kind === "psd") return onPsd(orderOf(cone), v, kernels);
  if (isWithin({ ...cone, start: 0 }, v, v, 0)) return v;
  switch (cone.kind) {
    case "second_order":
      return onSecondOrder(v);
    case "rotated":
      return rotate(onSecondOrder(rotate(v)));
    case "exponential":
      return onExponential(v);
    case "power":
      return onPower(cone.exponents ?? [], v);
    default: {
      // Moreau's decomposition.
      const opposite = v.map((entry) => -entry);
      return projectOnCone(dualCone(cone), opposite, kernels).map((entry, k) => entry + v[k]);
    }
  }
}

function rotate(v: Float64Array): Float64Array {
  const turned = v.slice();
  turned[0] = Math.SQRT1_2 * (v[0] + v[1]);
  turned[1] = Math.SQRT1_2 * (v[0] - v[1]);
  return turned;
}

function normFrom(first: number, v: Float64Array): number {
  const tail = v.subarray(first);
  return Math.sqrt(dot(tail, tail));
}

function onSecondOrder(v: Float64Array): Float64Array {
  const norm = normFrom(1, v);
  if (norm <= v[0]) return v;
  const t = Math.max(0, (v[0] + norm) / 2);
  return v.map((entry, k) => (k === 0 || t === 0 ? t : (entry * t) / norm));
}

function onPsd(n: number, M: Float64Array, kernels: DenseKernels): Float64Array {
  const [vectors, values] = [M.slice(), new Float64Array(n)];
  if (!kernels.eigen(n, vectors, values, true)) return vectors.fill(Number.NaN);
  // From the eigenvalues of whichever sign has fewer.
  const addsPositive = values[n >> 1] < 0;
  const nearest = addsPositive ? new Float64Array(n * n) : M.slice();
  for (let k = 0; k < n; k++) {
    if (values[k] > 0 !== addsPositive) continue;
    for (let i = 0; i < n; i++) {
      const factor = Math.abs(values[k]) * vectors[k * n + i];
      for (let j = 0; j < n; j++) nearest[i * n + j] += factor * vectors[k * n + j];
    }
  }
  return nearest;
}

/** Where a rising function changes sign. */
function root(low: number, high: number, rising: (at: number) => number): number {
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (low + high) / 2;
    if (rising(middle) > 0) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** v = a (e^p, 1, p) + b (-e^-p, 1 - p, 1) with a, b >= 0: a ray of the cone and the normal to it. */
function onExponential(v: Float64Array): Float64Array {
  const [t, s, r] = v;
  if (s <= 0 && r <= 0) return Float64Array.of(Math.max(t, 0), 0, r);
  const low = Math.max(-LARGEST_RATIO, r > 0 ? 1 - s / r : -Infinity, s < 0 ? r / s : -Infinity);
  const high = Math.min(LARGEST_RATIO, r < 0 ? 1 - s / r : Infinity, s > 0 ? r / s : Infinity);
  const excess = (p: number): number => {
    const growth = Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, p)));
    return (((p - 1) * r + s) * growth - (r - p * s) / growth) / (p * p - p + 1) - t;
  };
  const p = Math.sinh(root(Math.asinh(low), Math.asinh(high), (at) => excess(Math.sinh(at))));
  const ray = p > 0 ? Float64Array.of(1, Math.exp(-p), p * Math.exp(-p)) : Float64Array.of(Math.exp(p), 1, p);
  const length = Math.max(0, dot(ray, v) / dot(ray, ray));
  return ray.map((entry) => length * entry);
}

/** If the nearest point's x has the norm r, its p solves p (p - given p) = a r (||given x|| - r). */
function onPower(exponents: readonly number[], v: Float64Array): Float64Array {
  const total = exponents.reduce((sum, a) => sum + a, 0);
  const norm = normFrom(exponents.length, v);
  const head = (k: number, r: number): number => {
    const product = (exponents[k] / total) * r * (norm - r);
    const radical = Math.sqrt(v[k] ** 2 + 4 * product);
    return v[k] >= 0 ? (v[k] + radical) / 2 : (2 * product) / (radical - v[k]);
  };
  const r = root(
    0,
    norm,
    (at) => at - exponents.reduce((mean, a, k) => mean * head(k, at) ** (a / total), 1),
  );
  return v.map((entry, k) => (k < exponents.length ? head(k, r) : norm > 0 ? (entry * r) / norm : 0));
}
