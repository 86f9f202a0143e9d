import type { Arena, Backend } from "@sdproj/linalg";
import { isScalar, runOf } from "./block-operations.js";
import type { BlockSpace } from "./block-space.js";

/** From this order on, clipping is dear, and its own rounding is about this share of the block's norm. */
const LARGE = 100;
const ROUNDING = 8 * Number.EPSILON;

/** Runs `work` with an arena that is released however it ends. @deprecated */
export function withArena<T>(backend: Backend, work: (arena: Arena) => T): T {
  const arena = backend.arena();
  try {
    return work(arena);
  } finally {
    arena.release();
  }
}

function copyInto(arena: Arena, M: Float64Array): Float64Array {
  const copy = arena.doubles(M.length);
  copy.set(M);
  return copy;
}

/** The smallest eigenvalue of the symmetric M: Infinity in an empty space, NaN when M is not finite. @deprecated */
export function smallestEigenvalue(space: BlockSpace, M: Float64Array): number {
  let least = Infinity;
  for (const run of space.runs) {
    const values = isScalar(run)
      ? runOf(M, run)
      : withArena(space.backend, (arena) => {
          const all = arena.doubles(run.size * run.count);
          const finite = space.backend.eigen(run.size, copyInto(arena, runOf(M, run)), all, false, run.count);
          return finite ? all.slice() : [Number.NaN];
        });
    for (let i = 0; i < values.length; i++) least = Math.min(least, values[i]);
  }
  return least;
}

/** Replaces the symmetric M by the nearest psd matrix. A block that is psd to rounding is left as it is. @deprecated */
export function clipToCone(space: BlockSpace, M: Float64Array): void {
  const { backend } = space;
  for (const run of space.runs) {
    const part = runOf(M, run);
    const n = run.size;
    if (isScalar(run)) for (let i = 0; i < part.length; i++) part[i] = Math.max(part[i], 0);
    else if (!withArena(backend, (arena) => backend.cholesky(n, copyInto(arena, part), run.count))) {
      for (let k = 0; k < run.count; k++) {
        withArena(backend, (arena) =>
          clipBlock(backend, arena, part.subarray(k * n * n, (k + 1) * n * n), n),
        );
      }
    }
  }
}

function clipBlock(backend: Backend, arena: Arena, M: Float64Array, n: number): void {
  const U = copyInto(arena, M);
  const shift = n < LARGE ? 0 : ROUNDING * Math.sqrt(backend.dot(n * n, U, U));
  for (let i = 0; i < n; i++) U[i * (n + 1)] += shift;
  if (backend.cholesky(n, U)) return;
  U.set(M);
  const values = arena.doubles(n);
  if (!backend.eigen(n, U, values, true)) return;
  // Adding back only the negative part disturbs M less than rebuilding it from the positive part.
  let negative = 0;
  for (; negative < n && values[negative] < 0; negative++) {
    const root = Math.sqrt(-values[negative]);
    for (let i = negative * n; i < (negative + 1) * n; i++) U[i] *= root;
  }
  // When the negative part is the larger one, its rounding would swamp what is left.
  if (-values[0] <= values[n - 1]) backend.gemm("N", "T", n, n, negative, 1, U, U, 1, M);
  else {
    const V = U.subarray(negative * n);
    for (let i = 0; i < V.length; i++) V[i] *= Math.sqrt(values[negative + Math.floor(i / n)]);
    backend.gemm("N", "T", n, n, n - negative, 1, V, V, 0, M);
  }
  backend.symmetrize(n, M);
}
