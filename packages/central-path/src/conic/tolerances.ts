// When a run ends. Errors are relative to each row's own terms.

/** A run aims this far below the tolerance, as an objective's error is several times that of the residuals. */
export const MARGIN = 10;
/** A run that stalls with an error above this has found nothing to speak of. */
export const ROUGH = 1e-3;
/** An error that no step can lower. */
export const ROUNDING = 4e-16;
/** A polished point with an error up to this is a solution but for rounding. No interior point gets here by chance. */
export const EXACT = 1e-12;
