import { withArena } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";

/** Beside the Gram matrix's unit diagonal: just enough to let nearly dependent columns through one round. */
const SHIFT = 1e-13;
const MOST_ROUNDS = 5;
/** Columns whose cosines have a smaller norm than this come out of one round orthonormal to rounding. */
const WELL_CONDITIONED = 0.5;

/** Makes the independent columns of the n x r matrix B orthonormal, in place, by repeated Cholesky QR. */
export function orthonormalize(backend: Backend, n: number, r: number, B: Float64Array): void {
  withArena(backend, (arena) => {
    const gram = arena.doubles(r * r);
    let done = false;
    const factor = (shift: number): boolean => {
      backend.syrk("T", r, n, 1, B, 0, gram);
      done = cosineNorm(r, gram) < WELL_CONDITIONED;
      for (let j = 0; j < r; j++) gram[j * (r + 1)] *= 1 + shift;
      return backend.cholesky(r, gram);
    };
    for (let round = 0; round < MOST_ROUNDS && !done; round++) {
      if (!factor(0) && !factor(r * SHIFT)) return;
      backend.trsm("right", "T", n, r, gram, B);
    }
  });
}

/** The Frobenius norm of the cosines between different columns, from the lower triangle of their Gram matrix. */
function cosineNorm(r: number, gram: Float64Array): number {
  const inverse = Float64Array.from({ length: r }, (_, i) => 1 / gram[i * (r + 1)]);
  let sum = 0;
  for (let j = 0; j < r; j++)
    for (let i = j + 1; i < r; i++) sum += gram[i + j * r] ** 2 * inverse[i] * inverse[j];
  return Math.sqrt(2 * sum);
}
