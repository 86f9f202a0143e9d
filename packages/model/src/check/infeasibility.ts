import { maxAbs } from "../program/numbers.js";
import { dualCone } from "./cone-membership.js";
import { Faces } from "./faces.js";
import { addCone, concatenate, type Domain, type FlatProgram, freeDomain } from "./flat-program.js";
import { trimRay } from "./ray.js";
import { type Sums, Triplets } from "./triplets.js";

/** A step before the last proves something only if it is exact, so it may miss by rounding alone. */
const STEP_ROUNDING = 1e-10;
/** What rounding leaves of a sum that should be zero, as a share of its terms. */
const SUM_ROUNDING = 8 * Number.EPSILON;
/** Entries that carry more than this share of a contradiction's terms are part of the claim, and must hold. */
const NOISE = 0.01;

interface Trimmed {
  readonly image: Sums;
  /** What the step proves, as a share of the `size` of its terms. It has to be positive in the last step. */
  readonly gain: number;
  readonly size: number;
  readonly firstFault: number;
}

/**
 * Checks proofs that a program has no feasible point (`usesDuals`: each step is a multiplier for every row) or no
 * feasible duals (each step is a direction). A step's image has an entry for each variable and then each row.
 */
export class InfeasibilityProof {
  private readonly map: Triplets;
  /** The bounds on the image's entries, which earlier steps may have tightened or dropped. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly signs: Domain;
  private readonly faces = new Faces();

  constructor(
    private readonly flat: FlatProgram,
    private readonly usesDuals: boolean,
  ) {
    const { variables, rows, A, Q } = flat;
    const [m, n] = [A.height, A.width];
    // A direction must also keep Qd = 0.
    const flatness = new Float64Array(usesDuals || Q.count === 0 ? 0 : n);
    this.lower = concatenate([variables.lower, rows.lower, flatness]);
    this.upper = concatenate([variables.upper, rows.upper, flatness]);
    this.map = new Triplets(this.lower.length, usesDuals ? m : n, Math.max(m, n) + A.count + Q.count);
    for (let k = 0; k < this.map.width; k++) this.map.push(usesDuals ? n + k : k, k, 1);
    for (let k = 0; k < A.count; k++) {
      if (usesDuals) this.map.push(A.col[k], A.row[k], -A.value[k]);
      else this.map.push(n + A.row[k], A.col[k], A.value[k]);
    }
    if (!usesDuals) for (let k = 0; k < Q.count; k++) this.map.push(n + m + Q.row[k], Q.col[k], Q.value[k]);
    this.signs = freeDomain(this.map.height, (k) => {
      if (k >= n + m) return `the quadratic term of ${variables.name(k - n - m)}`;
      return k < n ? variables.name(k) : rows.name(k - n);
    });
    for (const cone of [...variables.cones, ...rows.cones.map((row) => ({ ...row, start: n + row.start }))])
      addCone(this.signs, usesDuals ? dualCone(cone) : cone);
  }

  /** Why the steps prove nothing, or undefined if they are a proof. Leaves in each step only what the proof uses. */
  findFault(steps: Float64Array[], tolerance: number): string | undefined {
    if (this.usesDuals && this.lower.some((lower, k) => lower > this.upper[k])) return undefined;
    const last = steps.at(-1);
    if (!last) return "it has no steps";
    for (const [index, step] of steps.slice(0, -1).entries()) {
      const given = maxAbs([step]);
      const { image, gain } = this.trim(step, STEP_ROUNDING);
      if (gain < -STEP_ROUNDING || maxAbs([step]) < given) return `step ${index + 1} does not hold`;
      this.shrink(image);
    }
    const given = this.gainOf(last, this.map.times(last), tolerance);
    const rough = this.trim(last, tolerance);
    // A contradiction that is slight beside its terms needs equations that hold all the better.
    const share = Math.max(SUM_ROUNDING, rough.gain * Math.sqrt(tolerance));
    const { gain, size, firstFault } = rough.gain > 0 && share < tolerance ? this.trim(last, share) : rough;
    if (gain > 2 * SUM_ROUNDING && size >= (1 - NOISE) * given.size) return undefined;
    return firstFault < 0
      ? "it ends in no contradiction"
      : `it does not hold at ${this.signs.name(firstFault)}`;
  }

  private trim(step: Float64Array, share: number): Trimmed {
    const { usesDuals, lower, upper, signs } = this;
    for (let k = 0; k < lower.length; k++) {
      if (signs.isConic[k]) continue;
      // A multiplier needs a bound to lean on. A direction must not run into one.
      signs.lower[k] = Number.isFinite(usesDuals ? upper[k] : lower[k]) === usesDuals ? -Infinity : 0;
      signs.upper[k] = Number.isFinite(usesDuals ? lower[k] : upper[k]) === usesDuals ? Infinity : 0;
    }
    const { image, firstFault } = trimRay(this.map, step, signs, share, this.faces.holds);
    const { gain, size } = this.gainOf(step, image, share);
    return { image, gain: size > 0 ? gain / size : 0, size, firstFault };
  }

  private gainOf(step: Float64Array, image: Sums, share: number): { gain: number; size: number } {
    const { flat, usesDuals, lower, upper } = this;
    let [gain, size] = [0, 0];
    const add = (term: number): void => {
      gain += term;
      size += Math.abs(term);
    };
    const prices = usesDuals ? flat.constants : flat.cost;
    for (let k = 0; k < step.length; k++) add(-prices[k] * step[k]);
    for (let k = 0; usesDuals && k < lower.length; k++) {
      const value = image.values[k];
      const bound = value > 0 ? lower[k] : upper[k];
      // What is only a residual is not magnified by a remote bound, any more than by a missing one.
      const isResidual = !Number.isFinite(bound) || Math.abs(value) <= share * image.terms[k];
      add(value * (isResidual ? Math.min(Math.max(0, lower[k]), upper[k]) : bound));
    }
    return { gain, size };
  }

  /** A step pins a value to the bound that it leans on, or shows that a bound's multiplier is zero. */
  private shrink(image: Sums): void {
    const { lower, upper, signs, usesDuals } = this;
    for (const [k, value] of image.values.entries()) {
      if (signs.isConic[k] || Math.abs(value) <= STEP_ROUNDING * image.terms[k]) continue;
      if (usesDuals) lower[k] = upper[k] = value > 0 ? lower[k] : upper[k];
      else [lower[k], upper[k]] = [-Infinity, Infinity];
    }
    for (const cone of signs.cones) this.faces.shrink(cone, image, STEP_ROUNDING);
  }
}
