import type { SchurPlan } from "../schur-plan.js";
import {
  type ConformanceCase,
  checkClose,
  checkRangeError,
  lower,
  matrix,
  product,
  random,
} from "./matrices.js";
import { inBothMemories } from "./placements.js";

/** [order, entries in a term, the share of the constraints that have a term] */
type Cell = readonly [number, number, number];

/** [constraints, cells]: none, scalars, slots that recur and that do not, and enough work for threads. */
// biome-ignore format: a table
const LAYOUTS: [number, Cell[]][] = [
  [0, []], [3, []], [1, [[1, 1, 1]]], [9, [[2, 2, 1], [4, 1, 0]]],
  [40, [[1, 1, 0.5], [1, 1, 1], [5, 3, 0.7], [1, 1, 0.1]]],
  [21, [[30, 11, 1], [7, 9, 0.9]]],
  [150, [[23, 1, 1], [6, 6, 0.6], [1, 1, 0.8]]],
];

/** Draws a plan and its operands, and forms the Schur matrix from dense products. */
function draw(m: number, cells: Cell[], shuffled: boolean) {
  const numbers = random(100_000, m);
  let drawn = 0;
  const next = (): number => numbers[drawn++];
  const below = (n: number): number => Math.floor(Math.abs(next()) * n);
  const order = Array.from({ length: m }, (_, k) => k);
  if (shuffled) order.sort((k, l) => numbers[k] - numbers[l]);

  // biome-ignore format: a table
  const lists: Record<keyof SchurPlan, number[]> = {
    cellOffset: [], cellSize: [], cellTerms: [0], cellSlots: [0],
    termConstraint: [], termEntries: [0], termSlotEnd: [], termVectors: [0],
    entrySlot: [], entryValue: [], slotRow: [], slotCol: [], vectorEntries: [0], vectorIndex: [], vectorValue: [],
  };
  const addVector = (index: number[], value: number[]): void => {
    lists.vectorIndex.push(...index);
    lists.vectorEntries.push(lists.vectorValue.push(...value));
  };
  const P: number[] = [];
  const Q: number[] = [];
  const expected = new Float64Array(m * m);

  for (const [n, entries, share] of cells) {
    const [p, q] = [0, 1].map((seed) => {
      const R = random(n * n, P.length + seed);
      return matrix(n, n, (i, j) => (R[i + j * n] + R[j + i * n]) / 2);
    });
    lists.cellOffset.push(P.length);
    lists.cellSize.push(n);
    P.push(...p);
    Q.push(...q);
    const slots = new Map<number, number>();
    const earlier: [constraint: number, G: Float64Array][] = [];
    for (const k of order.filter(() => Math.abs(next()) < share)) {
      const A = new Float64Array(n * n);
      for (let left = 1 + below(entries); left > 0; left--) {
        const [i, j, value] = [below(n), below(n), next()];
        if (!slots.has(i + j * n)) {
          slots.set(i + j * n, lists.slotRow.push(i) - 1);
          lists.slotCol.push(j);
        }
        lists.entrySlot.push(slots.get(i + j * n) ?? 0);
        lists.entryValue.push(value);
        A[i + j * n] += value;
        A[j + i * n] += value;
      }
      const skipped = n > 1 && k % 13 === 5;
      for (let j = 0; j < n && n > 1 && !skipped; j++) {
        const rows = Array.from({ length: n }, (_, i) => i).filter((i) => A[i + j * n] !== 0);
        if (rows.length === 0) continue;
        addVector(
          rows,
          rows.map((i) => A[i + j * n] / 2),
        );
        addVector([j], [2]);
      }
      lists.termConstraint.push(k);
      lists.termEntries.push(lists.entrySlot.length);
      lists.termVectors.push(lists.vectorEntries.length - 1);
      if (!skipped) earlier.push([k, product("N", "N", n, n, n, product("N", "N", n, n, n, p, A), q)]);
      for (const [l, G] of earlier) {
        expected[Math.max(k, l) + Math.min(k, l) * m] += product("T", "N", 1, 1, n * n, A, G)[0];
      }
    }
    while (lists.termSlotEnd.length < lists.termConstraint.length)
      lists.termSlotEnd.push(lists.slotRow.length);
    lists.cellTerms.push(lists.termConstraint.length);
    lists.cellSlots.push(lists.slotRow.length);
  }

  const arrays = Object.entries(lists).map(([field, list]) => [
    field,
    field.endsWith("Value") ? Float64Array.from(list) : Int32Array.from(list),
  ]);
  return {
    plan: Object.fromEntries(arrays) as SchurPlan,
    P: Float64Array.from(P),
    Q: Float64Array.from(Q),
    expected,
  };
}

const definition = inBothMemories("sparseSchur matches dense products", (backend, place) => {
  for (const [m, cells] of LAYOUTS) {
    for (const shuffled of [false, true]) {
      const { plan, P, Q, expected } = draw(m, cells, shuffled);
      const M = place(new Float64Array(m * m).fill(NaN));
      backend.sparseSchur(plan, m, place(P), place(Q), M);
      checkClose(lower(m, M, 0), expected, 100, `${m} constraints`);
    }
  }
});

const refusal: ConformanceCase = {
  name: "sparseSchur refuses a plan that leads outside its operands",
  run(backend) {
    const m = 9;
    const { plan, P, Q, expected: M } = draw(m, [[3, 2, 1]], false);
    checkRangeError(() => backend.sparseSchur(plan, m, P.subarray(1), Q, M), "a short P");
    checkRangeError(() => backend.sparseSchur(plan, m - 1, P, Q, M), "too few constraints");
    for (const [field, array] of Object.entries(plan)) {
      for (const index of array instanceof Int32Array ? [-1, 1000] : []) {
        const broken = { ...plan, [field]: array.with(0, index) };
        checkRangeError(() => backend.sparseSchur(broken, m, P, Q, M), `${index} in ${field}`);
      }
    }
  },
};

export const schurCases: ConformanceCase[] = [...definition, refusal];
