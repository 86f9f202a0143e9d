/**
 * Shifts rising eigenvalues so that the positive ones sum to `trace`, and returns the shift. It is 0 where fewer than
 * sqrt(n) would stay positive: the Newton matrix is then nearly singular, and the steps from there are short.
 */
export function shiftToTrace(values: Float64Array, trace: number): number {
  const n = values.length;
  let [sum, rank] = [0, 0];
  while (rank < n && sum - rank * values[n - 1 - rank] < trace) sum += values[n - 1 - rank++];
  if (rank * rank < n) return 0;
  const shift = (trace - sum) / rank;
  for (let i = 0; i < n; i++) values[i] += shift;
  return shift;
}
