import type { Int } from "@sdproj/linalg";

export function fill(n: Int, out: Float64Array, value: number): void {
  for (let i = 0; i < n; i++) out[i] = value;
}

/** out = a b, entry by entry. */
export function product(n: Int, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < n; i++) out[i] = a[i] * b[i];
}

/** out = a / b, entry by entry. */
export function quotient(n: Int, out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < n; i++) out[i] = a[i] / b[i];
}

/** out = the entries of diag(left) M diag(right). */
export function scaleEntries(
  n: Int,
  start: Int32Array,
  index: Int32Array,
  value: Float64Array,
  left: Float64Array,
  right: Float64Array,
  out: Float64Array,
): void {
  for (let j = 0, p = 0; j < n; j++) {
    for (const end = start[j + 1]; p < end; p++) out[p] = value[p] * right[j] * left[index[p]];
  }
}

/** Takes each largest coefficient to the least of 1 in the new units, 1 in the original ones, and itself. */
export function floors(n: Int, units: Float64Array, largest: Float64Array): void {
  for (let i = 0; i < n; i++) {
    const floor = largest[i] > 0 && largest[i] < 1 ? units[i] * largest[i] : units[i];
    largest[i] = Math.min(floor, 1);
  }
}

/** Both triangles from the upper one, without zeros. `outStart` has n + 2 zeros. */
// biome-ignore format: the matrix, then the result
export function mirror(
  n: Int, start: Int32Array, index: Int32Array, value: Float64Array,
  outStart: Int32Array, outIndex: Int32Array, outValue: Float64Array,
): void {
  for (let j = 0, p = 0; j < n; j++) {
    for (const end = start[j + 1]; p < end; p++) {
      if (value[p] === 0) continue;
      outStart[j + 2]++;
      if (index[p] !== j) outStart[index[p] + 2]++;
    }
  }
  for (let j = 1; j <= n; j++) outStart[j + 1] += outStart[j];
  for (let j = 0, p = 0; j < n; j++) {
    for (const end = start[j + 1]; p < end; p++) {
      if (value[p] === 0) continue;
      const i = index[p];
      outIndex[outStart[j + 1]] = i;
      outValue[outStart[j + 1]++] = value[p];
      if (i === j) continue;
      outIndex[outStart[i + 1]] = j;
      outValue[outStart[i + 1]++] = value[p];
    }
  }
}
