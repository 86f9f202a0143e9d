import { SYMMETRY_TOLERANCE } from "../checks.js";
import type { Affine } from "./affine.js";
import { add, type Grid } from "./grid.js";

/** The first entry (i, j) of a square grid that differs from its mirror by more than rounding, if there is one. */
export function findAsymmetry({ shape: [n], entries }: Grid): [row: number, col: number] | undefined {
  let scale: Sizes | undefined;
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) {
      if (entries[i * n + j] === entries[j * n + i]) continue;
      const difference = sizesOf([add(entries[i * n + j], -1, entries[j * n + i])]);
      if (difference.every((size) => size === 0)) continue;
      scale ??= sizesOf(entries);
      if (difference[0] > SYMMETRY_TOLERANCE * scale[0] || difference[1] > SYMMETRY_TOLERANCE * scale[1])
        return [i, j];
    }
  }
  return undefined;
}

type Sizes = [constant: number, coefficient: number];

function sizesOf(entries: readonly Affine[]): Sizes {
  const sizes: Sizes = [0, 0];
  for (const entry of entries) {
    const { constant, terms } = entry.expand();
    sizes[0] = Math.max(sizes[0], Math.abs(constant));
    for (const value of terms.values()) sizes[1] = Math.max(sizes[1], Math.abs(value));
  }
  return sizes;
}
