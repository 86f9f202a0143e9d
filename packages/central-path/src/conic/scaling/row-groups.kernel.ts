// `bounds` has `length` entries: each group's first row, and the row after its last.
import type { Int } from "@sdproj/linalg";

export function shareLargest(length: Int, bounds: Int32Array, values: Float64Array): void {
  for (let k = 0; k < length; k += 2) {
    let most = -Infinity;
    for (let i = bounds[k]; i < bounds[k + 1]; i++) if (values[i] > most) most = values[i];
    for (let i = bounds[k]; i < bounds[k + 1]; i++) values[i] = most;
  }
}

export function shareSum(length: Int, bounds: Int32Array, values: Float64Array): void {
  for (let k = 0; k < length; k += 2) {
    let sum = 0.0;
    for (let i = bounds[k]; i < bounds[k + 1]; i++) sum += values[i];
    for (let i = bounds[k]; i < bounds[k + 1]; i++) values[i] = sum;
  }
}
