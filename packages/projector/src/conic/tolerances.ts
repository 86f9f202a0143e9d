// Every tolerance of the conic projection. Errors are relative to each row's own terms.

/** The interior-point run goes this far before the first polish, so that small entries have parted from zeros. */
export const FIRST_AIM = 1e-10;
/** If the polish fails, mu falls by this factor before the next, up to `MOST_POLISHES` in all. */
export const DEEPENING = 1e3;
export const MOST_POLISHES = 5;

/** The polish's d follows the residual between these. Below the least, rounding over d spoils the pivots. */
export const LEAST_DAMPING = 1e-7;
export const MOST_DAMPING = 1e-4;
export const MOST_NEWTON_STEPS = 15;
/** The polish ends after this many steps in a row that did not halve the error. */
export const NEWTON_PATIENCE = 3;
/** An error that no step can lower. */
export const ROUNDING = 4e-16;
/** A polished point with an error up to this is a solution but for rounding. No interior point gets here by chance. */
export const EXACT = 1e-12;
/** The error left by a step of Newton's method is within this many times the next step, even at a multiple root. */
export const STEP_FACTOR = 10;

/** A slack or multiplier below this share of its row's or columns' terms counts as zero. */
export const ZERO = 1e-11;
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
