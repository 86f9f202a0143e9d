/** Qx + cost, with the sizes of the terms of Qx. `totals` gets x'Qx / 2 + cost'x, and the largest entry of either part. */
// biome-ignore format: the data, then the results
export function gradient(
  count: number, row: Int32Array, col: Int32Array, value: Float64Array, n: number, cost: Float64Array, x: Float64Array,
  values: Float64Array, terms: Float64Array, totals: Float64Array,
): void {
  for (let k = 0; k < count; k++) {
    const term = value[k] * x[col[k]];
    values[row[k]] += term;
    terms[row[k]] += Math.abs(term);
  }
  let linear = 0;
  let curvature = 0;
  let largest = 0;
  for (let j = 0; j < n; j++) {
    linear += cost[j] * x[j];
    if (count > 0) curvature += values[j] * x[j];
    largest = Math.max(largest, Math.max(Math.abs(cost[j]), Math.abs(values[j])));
    values[j] += cost[j];
  }
  totals[0] = linear + curvature / 2;
  totals[1] = largest;
}

/**
 * Adds factor * M v to `values`, which hold the `constants` and any terms whose sizes are in `scales`.
 *
 * A sum's scale is the size of its terms and a floor, for when they all vanish. The floor is 1, or the largest
 * coefficient if that is less. A sum without a constant or a bound of its own has only its coefficients to tell its
 * units, so its floor is at least the smallest of them. The scale of an entry of v is its size and a floor of 1, or
 * less if a change of 1 would exceed a sum's scale.
 */
// biome-ignore format: the product, each sum's data, room for two numbers a sum, then the results
export function multiplyWithScales(
  count: number, row: Int32Array, col: Int32Array, value: Float64Array, height: number, width: number, factor: number, v: Float64Array,
  constants: Float64Array, hasBounds: boolean, lower: Float64Array, upper: Float64Array,
  room: Float64Array,
  values: Float64Array, scales: Float64Array, entryScales: Float64Array,
): void {
  for (let i = 0; i < height; i++) room[2 * i] = Infinity;
  for (let k = 0; k < count; k++) {
    const i = row[k];
    const term = factor * value[k] * v[col[k]];
    values[i] += term;
    scales[i] += Math.abs(term);
    const size = Math.abs(value[k]);
    if (size < room[2 * i]) room[2 * i] = size;
    if (size > room[2 * i + 1]) room[2 * i + 1] = size;
  }
  for (let i = 0; i < height; i++) {
    const least = room[2 * i];
    const most = room[2 * i + 1];
    const bound = hasBounds ? Math.min(Math.abs(lower[i]), Math.abs(upper[i])) : 0;
    const data = Math.abs(constants[i]) + (bound < Infinity ? bound : 0.0);
    const floor = most === 0 ? 1.0 : Math.min(data === 0 ? Math.max(1.0, least) : 1.0, most);
    scales[i] += Math.abs(constants[i]) + floor;
    room[2 * i] = scales[i] + data;
  }
  for (let j = 0; j < width; j++) entryScales[j] = 1;
  for (let k = 0; k < count; k++) {
    const floor = room[2 * row[k]] / Math.abs(value[k]);
    if (floor < entryScales[col[k]]) entryScales[col[k]] = floor;
  }
  for (let j = 0; j < width; j++) entryScales[j] += Math.abs(v[j]);
}
