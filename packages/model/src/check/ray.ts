import { headLength, isWithin, orderOf } from "./cone-membership.js";
import type { Domain, FlatCone } from "./flat-program.js";
import type { Sums, Triplets } from "./triplets.js";

/** Whether a cone holds when each entry may move by a share of its terms. Undefined leaves it to the usual test. */
export type ConeTest = (cone: FlatCone, image: Sums, share: number) => boolean | undefined;

/**
 * Sets entries of v to zero until Mv is in the domain, a cone, to within `share` of each entry's own terms. What is
 * left is an exact ray for coefficients that differ from M's by that share, however rows and columns are scaled.
 * A solver's noise goes and a true ray stays; a large solution unravels entirely. Overwrites v. Returns Mv, and the
 * first entry that did not hold, or -1.
 */
export function trimRay(
  M: Triplets,
  v: Float64Array,
  domain: Domain,
  share: number,
  test: ConeTest,
): { image: Sums; firstFault: number } {
  const image = M.times(v);
  const { values, terms } = image;
  const [rows, columns] = [M.byRow(), M.transposed().byRow()];
  const coneAt = new Int32Array(M.height).fill(-1);
  for (const [c, { start, length }] of domain.cones.entries()) coneAt.fill(c, start, start + length);
  const isClear = (i: number): boolean => !(Math.abs(values[i]) <= share * terms[i]);

  let firstFault = -1;
  let changed = Array.from(values.keys());
  const isChanged = new Uint8Array(M.height);
  const silence = (i: number): void => {
    if (firstFault < 0) firstFault = i;
    for (let p = rows.start[i]; p < rows.start[i + 1]; p++) {
      const j = M.col[rows.place[p]];
      if (v[j] === 0) continue;
      v[j] = 0;
      for (let q = columns.start[j]; q < columns.start[j + 1]; q++) {
        const other = M.row[columns.place[q]];
        if (!isChanged[other]) changed.push(other);
        isChanged[other] = 1;
      }
    }
  };
  while (changed.length > 0) {
    const round = changed;
    changed = [];
    const cones = new Set<number>();
    for (const i of round) {
      // Summed afresh, since taking a term out would leave its rounding behind.
      isChanged[i] = values[i] = terms[i] = 0;
      for (let p = rows.start[i]; p < rows.start[i + 1]; p++) {
        const term = M.value[rows.place[p]] * v[M.col[rows.place[p]]];
        values[i] += term;
        terms[i] += Math.abs(term);
      }
      if (coneAt[i] >= 0) cones.add(coneAt[i]);
    }
    for (const i of round) {
      if ((values[i] > 0 ? domain.upper[i] : domain.lower[i]) === 0 && isClear(i)) silence(i);
    }
    for (const c of cones) {
      const cone = domain.cones[c];
      const holds = test(cone, image, share);
      if (holds) continue;
      const faults =
        holds === false ? entries(cone.start, cone.length) : coneFaults(cone, image, share, isClear);
      const clear = faults.filter(isClear);
      (clear.length > 0 ? clear : faults).forEach(silence);
    }
  }
  return { image, firstFault };
}

function entries(start: number, length: number): number[] {
  return Array.from({ length }, (_, k) => start + k);
}

/** The entries that keep a vector out of a cone: those that must vanish on the face that it is probably near. */
function coneFaults(cone: FlatCone, image: Sums, share: number, isClear: (i: number) => boolean): number[] {
  const { kind, start, length } = cone;
  const { values, terms } = image;
  if (kind === "psd") return psdFaults(cone, image, share);
  if (isWithin(cone, values, terms, share)) return [];
  if (kind === "exponential" || kind === "dual_exponential") {
    const [s, r, sign] = kind === "exponential" ? [start + 1, start + 2, 1] : [start + 2, start + 1, -1];
    if (isClear(s)) return [s];
    return values[start] < 0 && isClear(start) ? [start] : sign * values[r] > 0 ? [r] : [start, s, r];
  }
  const heads = headLength(cone);
  const tail = entries(start + heads, length - heads).filter(isClear);
  return tail.length > 0 ? tail : entries(start, heads).filter((i) => values[i] < 0);
}

/** The rows and columns at which Cholesky fails, with the diagonal raised by its share and the largest first. */
function psdFaults(cone: FlatCone, { values, terms }: Sums, share: number): number[] {
  const n = orderOf(cone);
  const at = (i: number, j: number): number => cone.start + i * n + j;
  const diagonal = (i: number): number => values[at(i, i)] + share * terms[at(i, i)];
  const isNull = (i: number): boolean =>
    entries(at(i, 0), n).every((k) => Math.abs(values[k]) <= share * terms[k]);
  const order = entries(0, n).filter((i) => !isNull(i));
  order.sort((i, j) => diagonal(j) - diagonal(i));
  const kept: { index: number; row: Float64Array }[] = [];
  const faults: number[] = [];
  for (const i of order) {
    const row = new Float64Array(kept.length + 1);
    let pivot = diagonal(i);
    kept.forEach((earlier, k) => {
      let rest = values[at(i, earlier.index)];
      for (let l = 0; l < k; l++) rest -= row[l] * earlier.row[l];
      row[k] = rest / earlier.row[k];
      pivot -= row[k] ** 2;
    });
    row[kept.length] = Math.sqrt(pivot);
    if (pivot > 0) kept.push({ index: i, row });
    else for (let j = 0; j < n; j++) faults.push(at(i, j), at(j, i));
  }
  return faults;
}
