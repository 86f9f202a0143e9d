/** Numbers from outside as one type of array, so that the loops on them stay quick. Missing ones are NaN. */
export function asDoubles(values: ArrayLike<number>, length: number): Float64Array {
  if (values instanceof Float64Array && values.length === length) return values;
  return Float64Array.from({ length }, (_, k) => values[k]);
}
