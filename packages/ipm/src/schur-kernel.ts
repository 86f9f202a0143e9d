import type { SparseTerms } from "./sparse-terms.js";
import type { TermFactors } from "./term-factors.js";

export type SchurPlan = SparseTerms & TermFactors;

/**
 * Adds <A_k, P A_l Q> to the lower triangle of the m x m matrix M, for each term l that has vectors or is
 * 1 x 1, against itself and each later term k of its cell.
 *
 * Only the constraints l with l % parts = part are done. Different parts write different entries of M.
 * The scratch arrays are `g`, one number per slot, and `work`, four times the largest cell size.
 */
export function addSparseSchur(
  plan: SchurPlan,
  M: Float64Array,
  m: number,
  P: Float64Array,
  Q: Float64Array,
  g: Float64Array,
  work: Float64Array,
  part: number,
  parts: number,
): void {
  const { cellOffset, cellSize, cellTerms, cellSlots, termConstraint, termVectors } = plan;
  for (let cell = 0; cell < cellSize.length; cell++) {
    const n = cellSize[cell];
    const offset = cellOffset[cell];
    const firstSlot = cellSlots[cell];
    for (let term = cellTerms[cell]; term < cellTerms[cell + 1]; term++) {
      if (termConstraint[term] % parts !== part) continue;
      const slotEnd = plan.termSlotEnd[term];
      const vectorEnd = termVectors[term + 1];
      if (n === 1) g[firstSlot] = 4 * plan.entryValue[plan.termEntries[term]] * P[offset] * Q[offset];
      else if (termVectors[term] === vectorEnd) continue;
      else g.fill(0, firstSlot, slotEnd);
      // Two outer products share one pass over the slots.
      for (let vector = termVectors[term]; vector < vectorEnd; vector += 4) {
        const width = Math.min(4, vectorEnd - vector);
        for (let i = 0; i < width; i++) combineColumns(plan, work, i, i % 2 ? Q : P, offset, n, vector + i);
        if (width === 4) addTwoOuterProducts(plan, g, work, firstSlot, slotEnd);
        else addOuterProduct(plan, g, work, firstSlot, slotEnd);
      }
      addInnerProducts(plan, M, m, g, term, cellTerms[cell + 1]);
    }
  }
}

/** Lane `lane` of the four interleaved vectors in `out` becomes a block of P times a sparse vector. */
function combineColumns(
  { vectorEntries, vectorIndex, vectorValue }: SchurPlan,
  out: Float64Array,
  lane: number,
  P: Float64Array,
  offset: number,
  n: number,
  vector: number,
): void {
  let e = vectorEntries[vector];
  const end = vectorEntries[vector + 1];
  const first = offset + n * vectorIndex[e];
  const factor = vectorValue[e++];
  for (let i = 0; i < n; i++) out[4 * i + lane] = factor * P[first + i];
  for (; e + 1 < end; e += 2) {
    const [a, b] = [vectorValue[e], vectorValue[e + 1]];
    const [p, q] = [offset + n * vectorIndex[e], offset + n * vectorIndex[e + 1]];
    for (let i = 0; i < n; i++) out[4 * i + lane] += a * P[p + i] + b * P[q + i];
  }
  if (e < end) {
    const a = vectorValue[e];
    const p = offset + n * vectorIndex[e];
    for (let i = 0; i < n; i++) out[4 * i + lane] += a * P[p + i];
  }
}

function addOuterProduct(
  plan: SchurPlan,
  g: Float64Array,
  w: Float64Array,
  start: number,
  end: number,
): void {
  const { slotRow, slotCol } = plan;
  for (let slot = start; slot < end; slot++) {
    const i = 4 * slotRow[slot];
    const j = 4 * slotCol[slot];
    g[slot] += w[i] * w[j + 1] + w[j] * w[i + 1];
  }
}

function addTwoOuterProducts(
  plan: SchurPlan,
  g: Float64Array,
  w: Float64Array,
  start: number,
  end: number,
): void {
  const { slotRow, slotCol } = plan;
  for (let slot = start; slot < end; slot++) {
    const i = 4 * slotRow[slot];
    const j = 4 * slotCol[slot];
    g[slot] += w[i] * w[j + 1] + w[j] * w[i + 1] + (w[i + 2] * w[j + 3] + w[j + 2] * w[i + 3]);
  }
}

/** With g = G + G' on the slots, adds <A_k, G> to M[k, l] for the terms k from l = `term` up to `termEnd`. */
export function addInnerProducts(
  { termConstraint, termEntries, entrySlot, entryValue }: SparseTerms,
  M: Float64Array,
  m: number,
  g: Float64Array,
  term: number,
  termEnd: number,
): void {
  const l = termConstraint[term];
  for (let other = term, e = termEntries[term]; other < termEnd; other++) {
    let sum = 0;
    for (const end = termEntries[other + 1]; e < end; e++) sum += entryValue[e] * g[entrySlot[e]];
    const k = termConstraint[other];
    M[k >= l ? k + l * m : l + k * m] += sum;
  }
}
