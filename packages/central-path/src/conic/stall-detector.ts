/** A run has stalled after this many iterations in which neither the error nor mu was halved. */
const PATIENCE = 16;
/** Below this error a run converges fast or not at all, so it gets only `LATE_PATIENCE`. */
const LATE = 1e-6;
const LATE_PATIENCE = 3;
/** A mu that falls further than this leads to neither a solution nor a ray. */
const LEAST_MU = 1e-40;

/** Tells a slow run from one that has stopped getting anywhere. */
export class StallDetector {
  private error = Infinity;
  private mu = Infinity;
  private age = 0;

  get hasStalled(): boolean {
    return this.age >= (this.error < LATE ? LATE_PATIENCE : PATIENCE);
  }

  /** mu is that of the point with the larger of tau and kappa scaled to 1, so that shrinking it is no progress. */
  note(error: number, mu: number): void {
    // On the way to a ray or a large solution only mu falls.
    const isProgress = error < this.error / 2 || (this.error >= LATE && mu < this.mu / 2 && mu > LEAST_MU);
    this.age = isProgress ? 0 : this.age + 1;
    if (isProgress) [this.error, this.mu] = [Math.min(error, this.error), mu];
  }
}
