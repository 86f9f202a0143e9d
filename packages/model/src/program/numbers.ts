export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The largest size of any number in these arrays. */
export function maxAbs(arrays: readonly ArrayLike<number>[]): number {
  let most = 0;
  for (const array of arrays) {
    for (let i = 0; i < array.length; i++) most = Math.max(most, Math.abs(array[i]));
  }
  return most;
}
