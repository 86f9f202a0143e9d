/** Mirror entries may differ by the rounding of the program that computed them, relative to their size. */
const SYMMETRY_TOLERANCE = 1e-12;

/** `scale` is the size of the matrix around the pair, for entries that should have been zero. */
export function areMirrored(a: number, b: number, scale = 0): boolean {
  return Math.abs(a - b) <= SYMMETRY_TOLERANCE * Math.max(Math.abs(a), Math.abs(b), scale);
}
