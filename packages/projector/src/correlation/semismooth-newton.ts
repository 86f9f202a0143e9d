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
/** Steps in a row that improve on nothing before the run counts as stuck. */
const PATIENCE = 4;
/** Without an interior point, Newton's steps shrink only by a steady factor, and the error is their sum. */
const STEPS_LEFT = 5;

export interface SliceProjection {
  /** "empty" means that b'y > traceBound * the largest eigenvalue of A*(y), which no X in the set allows. */
  readonly outcome: "converged" | "stuck" | "stopped" | "empty";
  /** The projection of target + A*(y) onto the cone. It is psd, and lives in the space's arena. */
  readonly X: Float64Array;
  readonly y: Float64Array;
  /** ||A(X) - b|| */
  readonly residual: number;
  /** Estimates the distance from X to the true projection. Infinity unless the run converged or is stuck. */
  readonly error: number;
}

/**
 * Projects the target onto a slice of the cone, until ||A(X) - b|| <= goal, by the method of Qi and Sun: Newton's
 * method with conjugate gradients on the convex dual, theta(y) = ||(target + A*(y))+||^2 / 2 - b'y, whose gradient
 * is A(X) - b. A step costs one eigendecomposition, and the memory is four matrices.
 */
export async function projectOntoSlice(
  slice: Slice,
  target: Float64Array,
  goal: number,
  monitor: Monitor,
  start?: Float64Array,
): Promise<SliceProjection> {
  const run = new NewtonRun(slice, target, monitor, start);
  const end = (outcome: SliceProjection["outcome"]): SliceProjection => {
    const error = outcome === "converged" || outcome === "stuck" ? run.estimateError() : Infinity;
    return { outcome, X: run.X, y: run.y, residual: run.residual, error };
  };
  for (let [idle, best] = [0, run.residual]; run.residual > goal; ) {
    if (monitor.stopped) return end("stopped");
    const { residual, value, valueNoise } = run;
    if (idle === PATIENCE || !run.step(goal)) return end(run.provesEmpty() ? "empty" : "stuck");
    idle = run.residual < best / 2 || run.value < value - valueNoise ? 0 : idle + 1;
    best = Math.min(best, run.residual);
    const primalInfeasibility = run.residual / (1 + norm(slice.b));
    const gap = Math.abs(dot(run.y, run.gradient)) / (1 + Math.abs(run.value));
    await monitor.tick({ phase: "newton", mu: 0, primalInfeasibility, dualInfeasibility: 0, gap });
    if (run.residual > residual / 2 && run.provesEmpty()) return end("empty");
  }
  return end(Number.isNaN(run.residual) ? "stuck" : "converged");
}

class NewtonRun {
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
  private readonly direction: Float64Array;
  private readonly origin: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly rowSquares: Float64Array;

  constructor(
    private readonly slice: Slice,
    private readonly target: Float64Array,
    private readonly monitor: Monitor,
    start?: Float64Array,
  ) {
    const { space, rows } = slice.map;
    this.X = space.zeros();
    [this.y, this.gradient, this.direction, this.origin, this.diagonal, this.rowSquares] = Array.from(
      { length: 6 },
      () => space.arena.doubles(rows),
    );
    this.cone = new ConeProjection(slice);
    this.solver = new ConjugateGradient(rows, space.arena);
    this.cone.rowSquares(this.rowSquares);
    for (let k = 0; k < rows; k++) this.rowSquares[k] ||= 1;
    if (start) this.y.set(start);
    this.evaluate();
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
    const { X, y, gradient, slice } = this;
    this.size = this.monitor.time("eigen", () => this.cone.project(X, this.target, y));
    slice.map.apply(gradient, X);
    addScaled(gradient, -1, slice.b);
    const length = norm(X);
    this.residual = Number.isFinite(this.size) ? norm(gradient) : Number.NaN;
    this.value = Number.isFinite(this.size) ? length ** 2 / 2 - dot(slice.b, y) : Infinity;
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
    this.monitor.time("conjugate gradients", () => {
      cone.curvatureDiagonal(diagonal);
      addScaled(diagonal, damping, rowSquares);
      this.solver.solve(direction, times, diagonal, this.gradient, forcing, MAX_PRODUCTS);
      setScaled(direction, -1, direction);
    });
  }
}
