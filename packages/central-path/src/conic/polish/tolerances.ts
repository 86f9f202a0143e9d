// The tolerances of the polish. Errors are relative to each row's own terms.

export { EXACT, ROUNDING } from "../tolerances.js";

/** A run that is to show faces goes this far, so that small entries have parted from zeros. */
export const FACES_AIM = 1e-10;
/** If the polish fails, mu falls by this factor before the next, up to `MOST_POLISHES` in all. */
export const DEEPENING = 1e3;
export const MOST_POLISHES = 5;

/** The polish's d. Singular values below it converge slowly, but with a smaller one rounding spoils the pivots. */
export const DAMPING = 1e-7;
/** Where a step leaves this share of the rows' residuals and none of the columns', the damping moves from z to x. */
export const SLOW_NEWTON = 0.01;
export const SHIFTED_DAMPING = { x: 1e-5, z: 1e-13 };
export const MOST_NEWTON_STEPS = 40;
/** The polish ends after this many steps in a row that did not halve the error. */
export const NEWTON_PATIENCE = 10;
/** A step is shortened until the error grows by at most this factor, which lets it cross to another face. */
export const NEWTON_GROWTH = 3;
/** A step along a curved face leaves the square of its length, which the next removes. So it may leave this much. */
export const CURVED_EXCURSION = 1e-2;
/** A shorter length is searched for above this length, with at most so many trials. */
export const SHORTEST_NEWTON_STEP = 1e-10;
export const MOST_TRIALS = 12;
/** A Newton step is solved until its residual has fallen by this factor, in at most so many further solves. */
export const KRYLOV_GAIN = 1e-4;
export const MOST_KRYLOV_STEPS = 12;
/** A damped step that removes less than this share of a residual shows a null direction, not a small singular value. */
export const LEAST_IMAGE = 1e-7;
/** Below `NEAR_ROOT`, singular values down to this share of the damping are pursued. Further off, they may be spurious. */
export const LEAST_TURN = 1e-3;
export const NEAR_ROOT = 1e-10;
/** A further solve must point at least this nearly along the residual. */
export const LEAST_COSINE = 0.3;
/**
 * Below this error, the first step that makes no progress is the last. A curved face may still turn far for a
 * residual of a few roundings, where a polyhedral one cannot.
 */
export const SETTLED = 1e-15;
export const POLYHEDRAL_SETTLED = 1e-13;
/** `EXACT` where all cones are polyhedral. No root is multiple there, so rounding may leave more. */
export const POLYHEDRAL_EXACT = 1e-10;
/**
 * Where s and z both vanish, the polish must take the row as inactive, or its multipliers are not unique and turn
 * negative. So z counts only once it is this many times s. Linear programs have no such rows.
 */
export const INACTIVE_BIAS = 1e4;
/** Rows made from another solution may disagree by so many times their uncertainty, up to a limit, at an exact point. */
export const INCONSISTENCY_FACTOR = 1e3;
export const MOST_INCONSISTENCY = 1e-8;
