// The constants of the regularized path. The pull t and mu are in the scaled problem's units.

/** The path begins at this t, with mu = t^2, and each t is `RATIO` of the one before. */
export const FIRST_PULL = 1;
export const RATIO = 1 / 4;
/** From this t on, the barrier is taken away at each point. A far target meets rounding sooner, so it begins sooner. */
export const SETTLE_AT = { near: 1e-3, far: 0.3 };
/** A limit may rest while t is large, so none is final above this t. */
export const SMALL_PULL = 1e-8;
/** Below this the pull is lost in the rounding of the costs, whatever the units. */
export const LEAST_PULL = 1e-13;
/** After so many iterations no further t is begun, which leaves room within the default limit for two sides. */
export const MOST_ITERATIONS = 600;
/** Entries with no weight are pulled by this share of mu. More would hold large multipliers back until late. */
export const WEAK_PULL = 1e-4;
/** A start is this many times as large as the points that it is to reach. */
export const OVERSIZE = 100;
/** Where the path is lost, it moved too far for its mu, which is therefore raised by this factor. */
export const LIFT = 1e3;

/** With t held, mu falls by this factor at a time, and the polish is tried where it is each of these shares of t. */
export const DESCENT = 0.03;
export const POLISH_AT = [1e-7, 1e-10, 1e-13];

/** A point is near the path after a step this long that leaves s'z within this many times its aim. */
export const NEARLY_WHOLE = 0.8;
export const NEAR_MU = 2;
/** The path is lost after so many steps toward one point, or so many in a row that are this short. */
export const MOST_STEPS = 50;
export const MOST_SHORT_STEPS = 3;
export const SHORT_STEP = 0.01;

/** The polish's damping. */
export const DAMPING = 1e-7;
/** The polish rounds s and z together, so magnifying one costs the other as much. */
export const MOST_MAGNIFIED = 2 ** 13;
/** One pattern of roundings may by chance miss the direction in which the pull is all that holds the point. */
export const ROUNDINGS = 3;

/** Beyond this order, extrapolation gains less than the rounding that it magnifies. */
export const MOST_ORDER = 4;
/** Where the error falls as sqrt(t), the last change only equals it, and the least of many changes tends to flatter. */
export const CAUTION = 2;
/**
 * A move of this many times the noise is real. The projection on a curved cone makes many roundings for each one, so
 * it takes more to refute an accurate limit there.
 */
export const REFUTING = { plain: 5, curved: 200 };
/** A point that rounding moves by this much can no longer refute a limit that would count as accurate. */
export const NOISY = 1e-7;
/** A run goes on through so many solutions in a row that are too noisy, or too rough, to improve its limit. */
export const MOST_SPOILED = 2;
/** Once t is small, a limit with no more than this of error and noise is final. */
export const SETTLED = 1e-10;
/** A limit that moves by more than this has not begun to settle, and may be anywhere. */
export const ROUGH = 0.01;
