import type { SchurPlan } from "@sdproj/linalg";
import type { Term } from "./terms.js";

/**
 * Groups a term's entries by the end that more of them share. The term is then the symmetric part of one outer
 * product per group, which is all that a product with the same matrix on both sides needs.
 */
export function groupEntries({ rows, columns }: Term): Map<number, number[]> {
  const degrees = new Map<number, number>();
  for (const ends of [rows, columns]) for (const end of ends) degrees.set(end, (degrees.get(end) ?? 0) + 1);
  const groups = new Map<number, number[]>();
  rows.forEach((row, p) => {
    const end = (degrees.get(row) as number) > (degrees.get(columns[p]) as number) ? row : columns[p];
    if (!groups.has(end)) groups.set(end, []);
    groups.get(end)?.push(p);
  });
  return groups;
}

/** The plan of `Backend.sparseSchur` for the terms from `first` on, each with its position as its constraint. */
export function sparsePlan(n: number, allTerms: readonly Term[], first: number): SchurPlan {
  const terms = allTerms.slice(first);
  const slots = new Map<number, number>();
  const termSlotEnd = new Int32Array(terms.length);
  for (let l = terms.length - 1; l >= 0; l--) {
    terms[l].rows.forEach((row, p) => {
      const position = terms[l].columns[p] * n + row;
      if (!slots.has(position)) slots.set(position, slots.size);
    });
    termSlotEnd[l] = slots.size;
  }
  const [termEntries, termVectors, vectorEntries] = [[0], [0], [0]];
  const [entrySlot, entryValue, vectorIndex, vectorValue]: number[][] = [[], [], [], []];
  for (const term of terms) {
    const { rows, columns, values } = term;
    for (const [end, members] of groupEntries(term)) {
      for (const p of members) {
        entrySlot.push(slots.get(columns[p] * n + rows[p]) as number);
        entryValue.push(values[p]);
        vectorIndex.push(rows[p] + columns[p] - end);
        vectorValue.push(values[p]);
      }
      vectorEntries.push(vectorIndex.length, vectorIndex.length + 1);
      vectorIndex.push(end);
      vectorValue.push(2);
    }
    termEntries.push(entrySlot.length);
    termVectors.push(vectorEntries.length - 1);
  }
  return {
    cellOffset: Int32Array.of(0),
    cellSize: Int32Array.of(n),
    cellTerms: Int32Array.of(0, terms.length),
    cellSlots: Int32Array.of(0, slots.size),
    termConstraint: Int32Array.from(terms, (_, l) => first + l),
    termEntries: Int32Array.from(termEntries),
    termSlotEnd,
    termVectors: Int32Array.from(termVectors),
    entrySlot: Int32Array.from(entrySlot),
    entryValue: Float64Array.from(entryValue),
    slotRow: Int32Array.from(slots.keys(), (position) => position % n),
    slotCol: Int32Array.from(slots.keys(), (position) => Math.floor(position / n)),
    vectorEntries: Int32Array.from(vectorEntries),
    vectorIndex: Int32Array.from(vectorIndex),
    vectorValue: Float64Array.from(vectorValue),
  };
}
