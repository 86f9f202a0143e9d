import type { Cone } from "@sdproj/cones";
import type { Monitor } from "@sdproj/ipm";
import { type KktSystem, vector } from "@sdproj/kkt";
import { type ConicPoint, sparse } from "@sdproj/model";
import { addPulls, type Residuals } from "../residuals.js";
import type { ScaledProblem } from "../scaling/scaled-problem.js";
import {
  DAMPING,
  KRYLOV_GAIN,
  LEAST_COSINE,
  LEAST_IMAGE,
  LEAST_TURN,
  MOST_KRYLOV_STEPS,
  NEAR_ROOT,
  ROUNDING,
  SHIFTED_DAMPING,
  SLOW_NEWTON,
} from "./tolerances.js";

/** A problem with its cones and its Newton system. */
export interface Engine {
  readonly problem: ScaledProblem;
  readonly cones: readonly Cone[];
  readonly kkt: KktSystem;
}

/** A change of x, s and z, one after another, and the change of the weighted residuals that it makes. */
interface Direction {
  readonly step: Float64Array;
  readonly image: Float64Array;
}

type Damping = typeof SHIFTED_DAMPING;
const EVEN: Damping = { x: DAMPING, z: DAMPING };

/** Semismooth Newton steps on s = proj(s - z). The system is singular wherever x or z is not unique, so it is damped. */
export class SemismoothNewton {
  readonly isPolyhedral: boolean;
  /** The largest weighted residual that the last solve left of its linear equations. */
  private leftover = 0;
  private damping: Damping;
  /** The damping is shifted only for an error below this. */
  private shiftBelow: number;
  /** Where s was positive when the system was last factored. */
  private factored: Uint8Array | undefined;
  /** What each column's and each row's residual is weighed by. */
  private readonly terms: Float64Array;
  private readonly directions: Direction[] = [];

  /** Soft rows damp themselves, so the damping is shifted throughout. */
  constructor(
    private readonly engine: Engine,
    private readonly isSoft = false,
  ) {
    const { P, q, b, groups } = engine.problem;
    this.damping = isSoft ? SHIFTED_DAMPING : EVEN;
    this.shiftBelow = P.index.length > 0 && !isSoft ? Infinity : 0;
    this.isPolyhedral = !groups.isGrouped.includes(1);
    this.terms = new Float64Array(q.length + b.length);
  }

  /** Sets s to the projection of v on the cones, which leaves them linearized there. */
  project(s: Float64Array, v: Float64Array): void {
    for (const cone of this.engine.cones) cone.project(s, v, this.dampingOf(cone));
  }

  /**
   * The step from s = proj(v), and whether the rows keep an error above `settled` that it cannot remove. Steps are slow
   * along singular values of A whose square is below (P + dx) dz, and pivots are sound while that product exceeds
   * rounding. So where rows lag, a P lets the damping shift from z to x.
   */
  descend(
    s: Float64Array,
    v: Float64Array,
    residuals: Residuals,
    settled: number,
    monitor: Monitor,
  ): { step: ConicPoint; isStuck: boolean } | undefined {
    const stepWith = (damping: Damping): ConicPoint | undefined => {
      if (damping !== this.damping) {
        [this.damping, this.factored] = [damping, undefined];
        this.project(s, v);
      }
      return monitor.time("factor", () => this.factor(s)) ? this.step(residuals) : undefined;
    };
    const error = Math.max(residuals.rowError, residuals.columnError);
    const lags = error > Math.min(settled, 5 * ROUNDING) && residuals.columnError < SLOW_NEWTON * error;
    const fails = () => error > settled && this.leftover > error / 2;
    let step = stepWith(this.damping);
    if (lags && this.leftover > SLOW_NEWTON * error && this.damping === EVEN && error < this.shiftBelow)
      step = stepWith(SHIFTED_DAMPING);
    // Against rows that contradict each other, less damping only sends z further.
    if (!this.isSoft && this.damping !== EVEN && fails()) {
      step = stepWith(EVEN);
      this.shiftBelow = error / 10;
    }
    return step && { step, isStuck: lags && fails() };
  }

  /** Factors at the last projection, s. A polyhedron's system stays the same while the same rows are active. */
  private factor(s: Float64Array): boolean {
    let isSame = this.isPolyhedral && this.factored !== undefined;
    const signs = this.factored ?? new Uint8Array(s.length);
    for (let i = 0; i < s.length; i++) {
      const sign = s[i] > 0 ? 1 : 0;
      if (sign !== signs[i]) isSame = false;
      signs[i] = sign;
    }
    this.factored = signs;
    return isSame || this.engine.kkt.factor(this.damping.x, this.damping === EVEN ? 0 : this.damping.z);
  }

  /** The step that removes these residuals. */
  private step(residuals: Residuals): ConicPoint {
    const { floors, q, b } = this.engine.problem;
    const { terms } = this;
    const n = q.length;
    const left = new Float64Array(terms.length);
    for (let j = 0; j < n; j++) {
      terms[j] = residuals.columnTerms[j] + floors.columns[j];
      left[j] = -residuals.x[j] / terms[j];
    }
    for (let i = 0; i < b.length; i++) {
      terms[n + i] = residuals.rowTerms[i] + floors.rows[i];
      left[n + i] = -residuals.z[i] / terms[n + i];
    }
    return this.solve(left);
  }

  /** How x moves with this change of b, at the point of the last step. */
  response(change: Float64Array): Float64Array {
    const n = this.terms.length - change.length;
    const left = new Float64Array(this.terms.length);
    for (let i = 0; i < change.length; i++) left[n + i] = change[i] / this.terms[n + i];
    return this.solve(left).x;
  }

  private dampingOf(cone: Cone): number {
    // A curved cone's block of H spans d to 1 / d, and would lose a smaller d in its rounding.
    return this.isPolyhedral || cone.degree === 0 ? this.damping.z : DAMPING;
  }

  /** Damping leaves the small singular values behind, so the generalized conjugate residual method finishes the solve. */
  private solve(left: Float64Array): ConicPoint {
    const [n, m] = [this.engine.problem.q.length, this.engine.problem.b.length];
    const aim = Math.max(ROUNDING, KRYLOV_GAIN * vector.maxNorm(left));
    const first = this.dampedStep(0, left);
    const total = first.step.slice();
    vector.combine(left, 1, left, -1, first.image);
    const leastImage = (LEAST_IMAGE * DAMPING) / this.damping.z;
    const isNear = aim < KRYLOV_GAIN * NEAR_ROOT;
    let input = left;
    for (let k = 0; k < MOST_KRYLOV_STEPS && vector.maxNorm(left) > aim; k++) {
      const { step, image } = this.dampedStep(k, input);
      for (let j = 0; j < k; j++) {
        const other = this.directions[j];
        const share = vector.dot(image, other.image);
        vector.combine(image, 1, image, -share, other.image);
        vector.combine(step, 1, step, -share, other.step);
      }
      const size = Math.sqrt(vector.dot(image, image));
      const gain = size / Math.sqrt(vector.dot(input, input));
      if (!(gain > leastImage)) break;
      vector.combine(step, 1 / size, step, 0, step);
      vector.combine(image, 1 / size, image, 0, image);
      const length = vector.dot(left, image);
      if (Math.abs(length) >= LEAST_COSINE * Math.sqrt(vector.dot(left, left))) {
        vector.combine(total, 1, total, length, step);
        vector.combine(left, 1, left, -length, image);
        input = left;
      }
      // A singular value below the damping turns a row's residual into a column's, and a second solve turns it back.
      else if (input === left && gain > LEAST_TURN && isNear) input = image;
      // What cannot be removed is rounding, and chasing it would move the point far along the optimal set.
      else break;
    }
    this.leftover = vector.maxNorm(left);
    return { x: total.subarray(0, n), s: total.subarray(n, n + m), z: total.subarray(n + m) };
  }

  /** Overwrites the k-th direction. */
  private dampedStep(k: number, rhs: Float64Array): Direction {
    const { terms } = this;
    const { problem, cones, kkt } = this.engine;
    const { P, A, q, b, groups } = problem;
    const [n, m] = [q.length, b.length];
    const [given, found] = [kkt.rhs, kkt.solution];
    for (let j = 0; j < n; j++) given.x[j] = rhs[j] * terms[j];
    for (let i = 0; i < m; i++) given.z[i] = rhs[n + i] * terms[n + i];
    kkt.solve(Infinity);
    this.directions[k] ??= { step: new Float64Array(n + 2 * m), image: new Float64Array(n + m) };
    const { step, image } = this.directions[k];
    const [x, s, z] = [step.subarray(0, n), step.subarray(n, n + m), step.subarray(n + m)];
    x.set(found.x);
    for (const cone of cones) cone.multiply(s, found.z);
    const ofEquations = this.damping.z;
    const ofOthers = this.isPolyhedral ? ofEquations : DAMPING;
    for (let i = 0; i < m; i++) {
      // The damped system has ds = (J + d) dv / (1 + 2d), where the true one has J dv.
      const d = groups.isGrouped[i] || groups.isInequality[i] ? ofOthers : ofEquations;
      const excess = d * (found.z[i] - s[i]);
      s[i] = excess - s[i];
      z[i] = excess + found.z[i];
    }
    image.fill(0, 0, n).set(s, n);
    sparse.addTransposedProduct(sparse.addTransposedProduct(image, P, x), A, z);
    sparse.addProduct(image.subarray(n), A, x);
    addPulls({ x: image, z: image.subarray(n) }, problem, { x, z });
    for (let at = 0; at < image.length; at++) image[at] /= terms[at];
    return this.directions[k];
  }
}
