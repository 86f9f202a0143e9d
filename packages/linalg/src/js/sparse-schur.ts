import type { SchurPlan } from "../schur-plan.js";

/** Each term l in turn: g = G + G' on the slots, where G = P A_l Q, and then g's products with the terms. */
export function sparseSchur(
  plan: SchurPlan,
  m: number,
  P: Float64Array,
  Q: Float64Array,
  M: Float64Array,
): void {
  const { cellOffset, cellSize, cellTerms, cellSlots, termVectors } = plan;
  const g = new Float64Array(plan.slotRow.length);
  const largest = cellSize.reduce((most, n) => Math.max(most, n), 0);
  const [Pu, Qv] = [new Float64Array(largest), new Float64Array(largest)];
  for (let l = 0; l < m; l++) M.fill(0, l * m + l, (l + 1) * m);
  for (let cell = 0; cell < cellSize.length; cell++) {
    const n = cellSize[cell];
    const offset = cellOffset[cell];
    const firstSlot = cellSlots[cell];
    for (let term = cellTerms[cell]; term < cellTerms[cell + 1]; term++) {
      if (n === 1) g[firstSlot] = 4 * plan.entryValue[plan.termEntries[term]] * P[offset] * Q[offset];
      else if (termVectors[term] === termVectors[term + 1]) continue;
      else {
        g.fill(0, firstSlot, plan.termSlotEnd[term]);
        for (let vector = termVectors[term]; vector < termVectors[term + 1]; vector += 2) {
          combineColumns(plan, Pu, P, offset, n, vector);
          combineColumns(plan, Qv, Q, offset, n, vector + 1);
          addOuterProduct(plan, g, Pu, Qv, firstSlot, plan.termSlotEnd[term]);
        }
      }
      addInnerProducts(plan, M, m, g, term, cellTerms[cell + 1]);
    }
  }
}

/** out = the block of B at `offset`, times a sparse vector. */
function combineColumns(
  { vectorEntries, vectorIndex, vectorValue }: SchurPlan,
  out: Float64Array,
  B: Float64Array,
  offset: number,
  n: number,
  vector: number,
): void {
  for (let i = 0; i < n; i++) out[i] = 0;
  for (let e = vectorEntries[vector]; e < vectorEntries[vector + 1]; e++) {
    const factor = vectorValue[e];
    const column = offset + n * vectorIndex[e];
    for (let i = 0; i < n; i++) out[i] += factor * B[column + i];
  }
}

function addOuterProduct(
  { slotRow, slotCol }: SchurPlan,
  g: Float64Array,
  u: Float64Array,
  v: Float64Array,
  start: number,
  end: number,
): void {
  for (let slot = start; slot < end; slot++) {
    const i = slotRow[slot];
    const j = slotCol[slot];
    g[slot] += u[i] * v[j] + u[j] * v[i];
  }
}

/** Adds <A_k, G> to M[k, l], for the terms k from l = `term` up to `termEnd`. */
function addInnerProducts(
  { termConstraint, termEntries, entrySlot, entryValue }: SchurPlan,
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
