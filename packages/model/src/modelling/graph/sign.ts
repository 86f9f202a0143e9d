/**
 * The signs that something may have, as two bits. It serves for a value, for a slope (increasing, decreasing) and for
 * a second derivative (convex, concave), so the rules of disciplined convex programming are sums and products of signs.
 */
export type Sign = number;

export const ZERO: Sign = 0;
export const PLUS: Sign = 1;
export const MINUS: Sign = 2;
export const EITHER: Sign = 3;

export function signTimes(a: Sign, b: Sign): Sign {
  if (a === ZERO || b === ZERO) return ZERO;
  if (a === EITHER || b === EITHER) return EITHER;
  return a === b ? PLUS : MINUS;
}

export function signOf(values: ArrayLike<number>): Sign {
  let sign = ZERO;
  for (let k = 0; k < values.length && sign !== EITHER; k++) {
    if (values[k] !== 0) sign |= values[k] > 0 ? PLUS : MINUS;
  }
  return sign;
}

/** The signs of the numbers within these bounds. */
export function signBetween(lower: ArrayLike<number>, upper: ArrayLike<number>): Sign {
  return (signOf(lower) & MINUS) | (signOf(upper) & PLUS);
}
