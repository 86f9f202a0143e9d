import type { SymmetricPattern } from "@sdproj/linalg";

/** What is left of a symmetric matrix after eliminations, each of which joins its neighbours in a clique. */
export interface ReducedPattern {
  readonly pattern: SymmetricPattern;
  /** The index in the whole matrix of each unknown that is left. */
  readonly kept: Int32Array;
  /** Where each entry of the whole matrix goes, or -1. */
  readonly entrySlots: Int32Array;
  /** For each clique, where the lower triangle of its members goes, column by column. */
  readonly cliqueSlots: Int32Array[];
}

/** Each clique lists indices that are not eliminated. */
export function reducePattern(
  whole: SymmetricPattern,
  isEliminated: Uint8Array,
  cliques: readonly Int32Array[],
): ReducedPattern {
  const kept = new Int32Array(whole.order).map((_, j) => j).filter((j) => !isEliminated[j]);
  const place = new Int32Array(whole.order);
  for (let k = 0; k < kept.length; k++) place[kept[k]] = k;
  const memberships = new Map<number, { clique: number; position: number }[]>();
  cliques.forEach((members, clique) => {
    members.forEach((j, position) => {
      if (!memberships.has(j)) memberships.set(j, []);
      memberships.get(j)?.push({ clique, position });
    });
  });

  // slotOf[i] is where row i last stood, so it is in the column at hand if that is at or after the column's start.
  const slotOf = new Int32Array(whole.order).fill(-1);
  const rows = new Int32Array(whole.order);
  const listColumn = (j: number, first: number): Int32Array => {
    let count = 0;
    const add = (i: number): void => {
      if (isEliminated[i] || slotOf[i] >= first) return;
      slotOf[i] = first;
      rows[count++] = i;
    };
    for (let p = whole.start[j]; p < whole.start[j + 1]; p++) add(whole.index[p]);
    for (const { clique } of memberships.get(j) ?? []) {
      const members = cliques[clique];
      for (let at = 0; at < members.length; at++) if (members[at] <= j) add(members[at]);
    }
    return rows.subarray(0, count);
  };
  const start = new Int32Array(kept.length + 1);
  for (let k = 0; k < kept.length; k++) start[k + 1] = start[k] + listColumn(kept[k], start[k]).length;

  slotOf.fill(-1);
  const index = new Int32Array(start[kept.length]);
  const entrySlots = new Int32Array(whole.index.length);
  const cliqueSlots = cliques.map(({ length }) => new Int32Array((length * (length + 1)) / 2));
  entrySlots.fill(-1);
  kept.forEach((j, k) => {
    const column = listColumn(j, start[k]).sort();
    for (let at = 0; at < column.length; at++) {
      slotOf[column[at]] = start[k] + at;
      index[start[k] + at] = place[column[at]];
    }
    for (let p = whole.start[j]; p < whole.start[j + 1]; p++) entrySlots[p] = slotOf[whole.index[p]];
    for (const { clique, position } of memberships.get(j) ?? []) {
      const members = cliques[clique];
      for (let at = 0; at < members.length; at++) {
        if (members[at] > j) continue;
        const l = Math.min(at, position);
        cliqueSlots[clique][l * members.length - (l * (l + 1)) / 2 + Math.max(at, position)] =
          slotOf[members[at]];
      }
    }
  });
  return { pattern: { order: kept.length, start, index }, kept, entrySlots, cliqueSlots };
}
