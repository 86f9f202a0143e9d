import { addScaled, dot, type Monitor, norm, setScaled } from "@sdproj/ipm";
import { ConeProjection } from "./cone-projection.js";
import { ConjugateGradient } from "./conjugate-gradient.js";
import type { Slice } from "./slice.js";

/** The share of the predicted decrease that a step must achieve. */
const ARMIJO = 1e-4;
/** The rounding in an eigendecomposition, as a share of the matrix's norm. */
const ROUNDING = 8 * Number.EPSILON;
/** The damping, as a share of each row's squared norm. It falls after a full step and rises after a short one. */
const DAMPING = { first: 1e-4, least: 1e-14, most: 1 };
/** Conjugate gradients reduce the residual by at least this, and by no more than a Newton step can use. */
const FORCING = { loosest: 0.1, tightest: 1e-5 };
const MAX_PRODUCTS = 200;
const MAX_BACKTRACKS = 20;
/** Without an interior point, Newton's steps shrink only by a steady factor, and the error is their sum. */
const STEPS_LEFT = 5;

/** The iterate of the semismooth Newton method, and its steps. */
export class NewtonRun {
  readonly X: Float64Array;
  readonly y: Float64Array;
  readonly gradient: Float64Array;
  /** theta(y), and how much of it is rounding. */
  value = 0;
  valueNoise = 0;
  residual = 0;
  private size = 0;
  private damping = DAMPING.first;
  private readonly cone: ConeProjection;
  private readonly solver: ConjugateGradient;
  /** The right-hand side, plus the current widening. */
  private readonly b: Float64Array;
  private readonly direction: Float64Array;
  private readonly origin: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly rowSquares: Float64Array;

  constructor(
    private readonly slice: Slice,
    private readonly target: Float64Array,
    private readonly monitor: Monitor,
  ) {
    const { space, rows } = slice.map;
    this.X = space.zeros();
    [this.y, this.gradient, this.direction, this.origin, this.diagonal, this.rowSquares] = Array.from(
      { length: 6 },
      () => space.arena.doubles(rows),
    );
    this.b = slice.b.slice();
    this.cone = new ConeProjection(slice);
    this.solver = new ConjugateGradient(rows, space.arena);
    this.cone.rowSquares(this.rowSquares);
    for (let k = 0; k < rows; k++) this.rowSquares[k] ||= 1;
    this.evaluate();
  }

  /** Goes on with the wider set whose right-hand side is b + width A(I). */
  widen(width: number): void {
    this.cone.identityImage(this.b);
    setScaled(this.b, width, this.b);
    addScaled(this.b, 1, this.slice.b);
    this.measure();
  }

  /** Takes one step with a line search. Returns false, with y as it was, when no step helps. */
  step(goal: number): boolean {
    const { y, origin, direction, value, valueNoise, residual } = this;
    const relative = residual / (1 + norm(this.slice.b));
    this.findDirection(
      Math.min(FORCING.loosest, Math.max(relative, FORCING.tightest, goal / (10 * residual))),
      relative,
    );
    const slope = dot(this.gradient, direction);
    origin.set(y);
    for (let [tries, length] = [0, 1]; tries < MAX_BACKTRACKS && slope < 0; tries++) {
      y.set(origin);
      addScaled(y, length, direction);
      this.evaluate();
      const change = this.value - value;
      // Near the end theta is all rounding, and only its gradient still tells progress.
      const isNoise = Math.abs(change) <= valueNoise && -length * slope <= valueNoise;
      if (isNoise ? this.residual < residual : change <= ARMIJO * length * slope) {
        this.damping = Math.min(
          DAMPING.most,
          Math.max(DAMPING.least, tries === 0 ? this.damping / 10 : this.damping / length),
        );
        return true;
      }
      if (isNoise && this.residual <= ROUNDING * this.size && tries > 0) break;
      // The minimum of the parabola through what is known, kept within a tenth and a half of this length.
      length *= Math.max(0.1, Math.min(0.5, (0.5 * length * slope) / (length * slope - change) || 0));
    }
    y.set(origin);
    this.evaluate();
    return false;
  }

  /** As J lies between 0 and I, the next step would move X by at most sqrt(-gradient'direction). */
  estimateError(): number {
    this.findDirection(FORCING.loosest, 0);
    return STEPS_LEFT * Math.sqrt(Math.abs(dot(this.gradient, this.direction))) + ROUNDING * this.size;
  }

  /** Whether y has run so far along a ray of theta that it separates the cone from A(X) = b. */
  provesEmpty(): boolean {
    const { b, traceBound } = this.slice;
    const gain = dot(b, this.y);
    if (traceBound === undefined || !(gain > 0)) return false;
    const largest = this.monitor.time("eigen", () => this.cone.largestEigenvalue(this.y));
    return gain > traceBound * (Math.max(largest, 0) + ROUNDING * (this.size + norm(this.target)));
  }

  private evaluate(): void {
    this.size = this.monitor.time("eigen", () => this.cone.project(this.X, this.target, this.y, this.b));
    this.measure();
  }

  private measure(): void {
    const { X, y, gradient, slice } = this;
    slice.map.apply(gradient, X);
    addScaled(gradient, -1, this.b);
    const length = Math.sqrt(slice.map.space.backend.dot(X.length, X, X));
    this.residual = Number.isFinite(this.size) ? norm(gradient) : Number.NaN;
    this.value = Number.isFinite(this.size) ? length ** 2 / 2 - dot(this.b, y) : Infinity;
    this.valueNoise =
      ROUNDING * (Math.sqrt(slice.map.space.order) * length * this.size + norm(slice.b) * norm(y));
  }

  /** Solves (A J A* + damping) direction = -gradient. The damping fades with the relative residual. */
  private findDirection(forcing: number, relative: number): void {
    const { cone, diagonal, direction, rowSquares } = this;
    const damping = Math.max(DAMPING.least, Math.min(this.damping, relative));
    const times = (out: Float64Array, v: Float64Array): void => {
      cone.curvature(out, v);
      for (let k = 0; k < out.length; k++) out[k] += damping * rowSquares[k] * v[k];
    };
    const divide = (out: Float64Array, v: Float64Array): void => {
      for (let k = 0; k < out.length; k++) out[k] = v[k] / diagonal[k];
      this.slice.preconditioner?.apply(out, v);
    };
    this.monitor.time("conjugate gradients", () => {
      cone.precondition(diagonal, damping);
      addScaled(diagonal, damping, rowSquares);
      this.solver.solve(direction, times, divide, this.gradient, forcing, MAX_PRODUCTS);
      setScaled(direction, -1, direction);
    });
  }
}
