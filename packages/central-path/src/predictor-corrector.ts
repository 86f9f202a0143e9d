import { boundaryMargin, centring, type Lengths, shareLeft } from "./step-rule.js";

/**
 * A point near a path, and the Newton system there. It holds a direction, which `predict` sets, and a trial one.
 * The cones, the factorization, the precision and any pull toward a target are its own business.
 */
export interface PathSystem {
  /** The most correctors that one factorization pays for. */
  readonly correctors: number;
  /** No step aims below this share of mu. */
  readonly leastSigma: number;
  /** Scales and factors at the point. Returns false if no step can be taken from it. */
  factor(): boolean;
  /** Finds the direction to mu = 0. Returns how far it can be followed, up to 1. */
  predict(): Lengths;
  /** The share of mu that these steps along the predictor would leave. */
  ratioAfter(lengths: Lengths): number;
  /**
   * Finds a trial direction to sigma mu, whose second-order term comes from the direction. Returns steps along it, up
   * to 1, that leave the share `margin` of the way to the boundary.
   */
  correct(sigma: number, margin: number): Lengths;
  /** The same without a second-order term, for a system that can be led far from its path. */
  recenter?(sigma: number, margin: number): Lengths;
  /** Makes the trial the direction. Returns whether it was cheap enough to try another. */
  accept(): boolean;
  /** Returns false, and leaves the point as it was, when rounding allows no such step. */
  move(lengths: Lengths): boolean;
}

/** When a corrector can go nearly all the way, the next one aims this much lower. */
const NEARLY_FULL = 0.93;
const LOWER_AIM = 0.4;
/** Correctors go on while each improves on the last by this factor. */
const USEFUL_GAIN = 0.97;
/** After a corrector this short, a plain step toward the path makes room for the next. */
const SHORT_STEP = 0.05;
const RECENTERING = 0.7;

/** One iteration of Mehrotra's method, with repeated correctors. Returns whether the point moved. */
export function predictAndCorrect(system: PathSystem): boolean {
  if (!system.factor()) return false;
  const predicted = system.predict();
  const ratio = system.ratioAfter(predicted);
  const margin = boundaryMargin(ratio, predicted);
  let lengths = correct(system, centring(ratio, predicted), margin);
  if (system.recenter && !(Math.min(lengths.primal, lengths.dual) >= SHORT_STEP)) {
    lengths = system.recenter(RECENTERING, margin);
    system.accept();
  }
  return system.move(lengths);
}

function correct(system: PathSystem, firstSigma: number, margin: number): Lengths {
  const leastSigma = Math.min(LOWER_AIM, system.leastSigma);
  let sigma = Math.max(leastSigma, firstSigma);
  let best = { primal: 0, dual: 0 };
  for (let count = 0, left = Infinity; count < system.correctors; count++) {
    const lengths = system.correct(sigma, margin);
    const before = left;
    left = shareLeft(sigma, lengths);
    if (!(left < before)) break;
    best = lengths;
    if (!system.accept() && count > 0) break;
    if (left > USEFUL_GAIN * before || left < 2 * Math.max(leastSigma, margin)) break;
    if (Math.min(lengths.primal, lengths.dual) > NEARLY_FULL) sigma = Math.max(leastSigma, LOWER_AIM * sigma);
  }
  return best;
}
