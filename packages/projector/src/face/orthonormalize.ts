import { withArena } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";

/** Beside the Gram matrix's unit diagonal: just enough to let nearly dependent columns through one round. */
const SHIFT = 1e-13;
const MOST_ROUNDS = 5;
/** Columns whose Cholesky pivots all exceed this come out of the round orthonormal to rounding. */
const WELL_CONDITIONED = 0.9;

/** Makes the independent columns of the n x r matrix B orthonormal, in place, by repeated Cholesky QR. */
export function orthonormalize(backend: Backend, n: number, r: number, B: Float64Array): void {
  withArena(backend, (arena) => {
    const gram = arena.doubles(r * r);
    const factor = (shift: number): boolean => {
      backend.syrk("T", r, n, 1, B, 0, gram);
      for (let j = 0; j < r; j++) gram[j * (r + 1)] *= 1 + shift;
      return backend.cholesky(r, gram);
    };
    for (let round = 0, done = false; round < MOST_ROUNDS && !done; round++) {
      if (!factor(0) && !factor(r * SHIFT)) return;
      done = round > 0;
      for (let j = 0; j < r; j++) done &&= Math.abs(gram[j * (r + 1)] - 1) < 1 - WELL_CONDITIONED;
      backend.trsm("right", "T", n, r, gram, B);
    }
  });
}
