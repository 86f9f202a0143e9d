import type { Backend } from "@sdproj/linalg";
import { blockLength, InputError, type Problem } from "@sdproj/model";

/** The block matrices that a solve holds at its peak: iterate, best point, data, factors, steps and scratch. */
const SOLVE_MATRICES = 17;
/** The vectors of length m, counted generously. */
const SOLVE_VECTORS = 24;
/** The sparse layout of one entry of A, with its slot and its factors. */
const BYTES_PER_ENTRY = 64;

/**
 * The bytes of backend memory that a solve needs, or a method that holds this many block and Schur matrices.
 * @deprecated
 */
export function estimateMemory(problem: Problem, matrices = SOLVE_MATRICES, schurMatrices = 1): number {
  const length = problem.blocks.reduce((sum, block) => sum + blockLength(block), 0);
  const m = problem.b.length;
  const doubles = matrices * length + schurMatrices * m * m + SOLVE_VECTORS * m;
  return 8 * doubles + BYTES_PER_ENTRY * problem.A.value.length;
}

function formatBytes(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB", "PB"];
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** Throws an InputError that names the size when the backend cannot hold this many bytes. @deprecated */
export function requireMemory(backend: Backend, bytes: number): void {
  if (bytes <= backend.capacity) return;
  throw new InputError(
    `the problem needs about ${formatBytes(bytes)} of memory, ` +
      `but the ${backend.name} backend can hold ${formatBytes(backend.capacity)}`,
  );
}
