/** Step lengths along a direction's X, and along its y and S. */
export interface Lengths {
  readonly primal: number;
  readonly dual: number;
}

/** Even after a very short predictor, aim at some progress. */
const LARGEST_SIGMA = 0.9;
/** A predictor that cuts mu by more than this has only rescaled the point, or is in the final fast phase. */
const BOLD_RATIO = 0.01;
/** Closer to the boundary than this, the estimate of a large block's step length cannot be trusted. */
const LEAST_MARGIN = 1e-4;

/** Mehrotra's share of mu to aim at, given the share that the predictor's steps would leave. */
export function centring(ratio: number, { primal, dual }: Lengths): number {
  const exponent = Math.max(1.5, 3 * Math.min(primal, dual) ** 2);
  return Math.min(LARGEST_SIGMA, ratio ** exponent);
}

/** The share of the way to the boundary to leave untravelled: more when the predictor was cut short. */
export function boundaryMargin(ratio: number, { primal, dual }: Lengths): number {
  if (ratio < BOLD_RATIO) return Math.max(LEAST_MARGIN, ratio);
  return BOLD_RATIO + 0.09 * (1 - Math.min(primal, dual));
}

/** To first order, the share of mu that is left after these steps towards sigma mu. */
export function shareLeft(sigma: number, { primal, dual }: Lengths): number {
  return 1 - 0.5 * (primal + dual) * (1 - sigma);
}
