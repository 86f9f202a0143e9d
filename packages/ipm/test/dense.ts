import { type Random, toSparse } from "@sdproj/fixtures";
import { createJsBackend } from "@sdproj/linalg";
import { BlockSpace } from "../src/index.js";

export const backend = createJsBackend();
export const psd = (size) => ({ kind: "psd", size });
export const diagonal = (size) => ({ kind: "diagonal", size });
export const spaceOf = (blocks) => new BlockSpace(blocks, backend, backend.arena());

/** A symmetric block matrix, flat, with entry(i, j, block) for i <= j. */
export function symmetric(space, entry) {
  const M = space.zeros();
  space.blocks.forEach(({ kind, size }, block) => {
    const part = space.block(M, block);
    for (let j = 0; j < size; j++) {
      if (kind === "diagonal") part[j] = entry(j, j, block);
      else for (let i = 0; i <= j; i++) part[i + j * size] = part[j + i * size] = entry(i, j, block);
    }
  });
  return M;
}

export function definite(space, random: Random) {
  return symmetric(space, (i, j, block) =>
    i === j ? random.uniform(3, 4) : random.normal() / Math.sqrt(space.blocks[block].size),
  );
}

export function product(space, A, B) {
  const out = space.zeros();
  space.blocks.forEach(({ kind, size: n }, block) => {
    const [a, b, c] = [A, B, out].map((M) => space.block(M, block));
    for (let j = 0; j < n; j++) {
      if (kind === "diagonal") c[j] = a[j] * b[j];
      else
        for (let k = 0; k < n; k++) for (let i = 0; i < n; i++) c[i + j * n] += a[i + k * n] * b[k + j * n];
    }
  });
  return out;
}

export const inner = (A, B) => A.reduce((sum, value, at) => sum + value * B[at], 0);
export const mix = (factors, terms) =>
  terms[0].map((_, at) => terms.reduce((sum, M, k) => sum + factors[k] * M[at], 0));

/** The constraints with these flat matrices. */
export function constraints(space, rows) {
  const A = rows.map((M) => space.unpack(M));
  return toSparse({
    blocks: space.blocks,
    C: space.unpack(space.zeros()),
    A,
    b: new Float64Array(rows.length),
  });
}

/** The largest difference, beside the largest expected entry. */
export function distance(actual, expected) {
  const largest = (M) => M.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(Array.from(expected, (value: number, at) => actual[at] - value)) / largest(expected);
}
