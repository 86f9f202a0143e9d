// Every tolerance of the conic projection but the polish's, which are in @sdproj/central-path. Errors are relative to each row's own terms.

/** The error left by a step of Newton's method is within this many times the next step, even at a multiple root. */
export const STEP_FACTOR = 10;

/** Faces with a larger error may be the wrong ones altogether, and then nothing estimates the answer's. */
export const CLEAR_FACES = 1e-6;
/** The same where a singular value is near the level at which it would count as zero. */
export const EXACT_FACES = 1e-9;
/** Where nothing estimates it, the regularized path's answer is taken if its own estimate is within this. */
export const USEFUL_ESTIMATE = 0.05;

/** A ray is flat if a change of z turns it by this many times as much. */
export const FLAT = 1e4;

/** Multipliers this many times the target's pull show a set with next to no interior. */
export const TOUCHING = 1e5;
/** The error that this causes stays within a part of the answer of about this norm. */
export const TOUCHED_LENGTH = 20;

/** A relaxation keeps a row only if its multiplier exceeds this share of its terms, and is solved at most so often. */
export const CLEAR_MULTIPLIER = 1e-9;
export const MOST_RELAXATIONS = 3;
/** A relaxation that breaks a row by more than this left out one that was needed. */
export const EXACT_ROWS = 1e-12;

/** With an estimate above this, the equations of P are softened. */
export const SOFTEN_ERROR = 1e-9;
/** So they are if a residual could hide an error above this. It seldom hides a hundredth of what it could. */
export const SOFTEN_RISK = 1e-7;
/** They then give way by this share of their multipliers, which outweighs the rounding of Px* and little else. */
export const SOFTNESS = 1e-13;

/** A variable is replaced by at most this many coordinates, as of a psd face of rank 6. More would make much fill. */
export const LONGEST_SUBSTITUTE = 21;
/** A row is orthogonal to a face, as far as one can tell, if no more than this share of it is left there. */
export const WEAK_ROW = 1e-4;

/** A slack or multiplier below this share of its row's or columns' terms counts as zero. */
export const ZERO = 1e-11;
/** A slack above this share at the end of the loop is positive somewhere in the optimal set. */
export const CLEARLY_POSITIVE = 1e-3;
/** Entries of a face's basis, and of sums made with it, are rounding below this share of their terms. */
export const CANCELLED = 1e-10;
/** With a unit diagonal, a block of P whose eigenvalues exceed this pins its variables. */
export const DEFINITE = 1e-9;

/** Singular values are counted as zero below each of these in turn, until the count is clearly an integer. */
export const RANK_LEVELS = [1e-7, 1e-6, 1e-5];
/** How far from an integer a count may be. One singular value near the level moves it by more. */
export const RANK_SLACK = 0.05;
/** A form that changes by less than this along a unit direction in the optimal set is constant on it. */
export const IMMOBILE = 1e-11;
/** The relative error that rounding leaves in any datum. */
export const ROUNDING = 4e-16;
