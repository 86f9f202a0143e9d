import { psdViolation } from "../program/psd-violation.js";
import type { FlatCone } from "./flat-program.js";

/** A search ends when it knows a violation to this factor. */
const PRECISION = 1.001;
/** A search does not tell violations apart below this. */
const SMALLEST = 1e-30;
const DUAL_KINDS = {
  second_order: "second_order",
  rotated: "rotated",
  psd: "psd",
  exponential: "dual_exponential",
  dual_exponential: "exponential",
  power: "dual_power",
  dual_power: "power",
} as const;

export function dualCone(cone: FlatCone): FlatCone {
  const kind = DUAL_KINDS[cone.kind];
  return kind === cone.kind
    ? cone
    : { kind, start: cone.start, length: cone.length, exponents: cone.exponents };
}

export function orderOf({ length }: FlatCone): number {
  return Math.round(Math.sqrt(length));
}

/** How many entries at the start of a second-order, rotated or power cone bound the norm of the others. */
export function headLength({ kind, exponents }: FlatCone): number {
  return kind === "second_order" ? 1 : (exponents?.length ?? 2);
}

/** Whether moving each entry of v by at most `share` of its scale can bring it into a cone other than a psd one. */
export function isWithin(cone: FlatCone, v: Float64Array, scales: Float64Array, share: number): boolean {
  const { kind, start, length, exponents } = cone;
  if (kind === "exponential" || kind === "dual_exponential") {
    // (t, s, r) is in the dual cone when (e t, -r, -s) is in the cone.
    const isDual = kind === "dual_exponential";
    const sign = isDual ? -1 : 1;
    const sAt = start + (isDual ? 2 : 1);
    const rAt = sAt + sign;
    const t = (v[start] + share * scales[start]) * (isDual ? Math.E : 1);
    const r = sign * v[rAt] - share * scales[rAt];
    // s log(t / s) is largest at s = t / e.
    const reach = share * scales[sAt];
    const s = Math.min(Math.max(t / Math.E, sign * v[sAt] - reach), sign * v[sAt] + reach);
    return t >= 0 && s >= 0 && r <= (s === 0 ? 0 : s * (Math.log(t) - Math.log(s)));
  }
  const heads = headLength(cone);
  let squares = 0;
  for (let k = start + heads; k < start + length; k++) {
    const size = Math.max(0, Math.abs(v[k]) - share * scales[k]);
    squares += size * size;
  }
  if (kind === "second_order") return v[start] + share * scales[start] >= Math.sqrt(squares);
  let total = 0;
  for (let k = 0; k < heads; k++) total += exponents?.[k] ?? 1;
  let mean = kind === "rotated" ? Math.SQRT2 : 1;
  for (let k = 0; k < heads; k++) {
    const head = v[start + k] + share * scales[start + k];
    if (!(head >= 0)) return false;
    const a = (exponents?.[k] ?? 1) / total;
    mean *= (kind === "dual_power" ? head / a : head) ** a;
  }
  return mean >= Math.sqrt(squares);
}

/** The least share, not below `known`, with which `isWithin` holds. A psd cone may only raise its diagonal. */
export function relativeViolation(
  cone: FlatCone,
  v: Float64Array,
  scales: Float64Array,
  known: number,
  psd = psdViolation,
): number {
  if (cone.kind === "psd") {
    const n = orderOf(cone);
    const roots = Float64Array.from({ length: n }, (_, i) => Math.sqrt(scales[cone.start + i * (n + 1)]));
    const M = v.slice(cone.start, cone.start + cone.length);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) M[i * n + j] /= roots[i] * roots[j];
    return Math.max(known, psd(M, n));
  }
  if (isWithin(cone, v, scales, known)) return known;
  let low = Math.max(known, SMALLEST);
  let high = 1;
  while (high < Infinity && !isWithin(cone, v, scales, high)) [low, high] = [high, 1e3 * high];
  while (high < Infinity && high > PRECISION * low) {
    const share = Math.sqrt(low) * Math.sqrt(high);
    if (isWithin(cone, v, scales, share)) high = share;
    else low = share;
  }
  return high;
}

/**
 * How far v is outside each cone, to within a small factor of the Euclidean distance: the most negative eigenvalue,
 * ||x|| - t, the least rise of a power cone's p, or the least change in each entry of an exponential cone.
 */
export function largestViolation(cones: readonly FlatCone[], v: Float64Array, psd = psdViolation): number {
  let worst = 0;
  let scales: Float64Array | undefined;
  for (let k = 0; k < cones.length; k++) {
    const cone = cones[k];
    const { kind, start, length } = cone;
    if (kind === "psd") worst = Math.max(worst, psd(v.subarray(start, start + length), orderOf(cone)));
    else if (kind === "second_order" || kind === "rotated")
      worst = Math.max(worst, -quadraticMargin(cone, v));
    else {
      scales ??= new Float64Array(v.length);
      for (let i = cone.exponents?.length ?? length; i > 0; i--) scales[start + i - 1] = 1;
      worst = relativeViolation(cone, v, scales, worst);
    }
  }
  return worst;
}

/** t - ||x|| in a second-order cone, or in a rotated one after turning it into one. */
export function quadraticMargin(cone: FlatCone, v: Float64Array): number {
  const { kind, start, length } = cone;
  let squares = 0;
  for (let k = start + headLength(cone); k < start + length; k++) squares += v[k] * v[k];
  if (kind === "second_order") return v[start] - Math.sqrt(squares);
  const p = v[start];
  const q = v[start + 1];
  const t = Math.SQRT1_2 * (p + q);
  const norm = Math.sqrt((p - q) ** 2 / 2 + squares);
  // Where p dwarfs q, t and the norm agree in most digits, but the difference of their squares does not cancel.
  return t > 0 ? (2 * p * q - squares) / (t + norm) : t - norm;
}
