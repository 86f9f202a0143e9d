export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The p for which value = c size^p passes through both points. */
export function exponent(
  [size, value]: readonly number[],
  [laterSize, laterValue]: readonly number[],
): number {
  return Math.log(laterValue / value) / Math.log(laterSize / size);
}

/** Timings do not repeat to more than three digits. */
export function rounded(value: number | null | undefined): number | null {
  return value === null || value === undefined || !Number.isFinite(value)
    ? null
    : Number(value.toPrecision(3));
}
