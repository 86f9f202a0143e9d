import type { SchurPlan } from "./schur-plan.js";

/** The least sizes that a plan's other operands may have. */
interface Extent {
  readonly constraints: number;
  readonly length: number;
}

const checked = new WeakMap<SchurPlan, Extent>();

/** Throws a RangeError if an index of the plan leads outside its arrays. Each plan is read once. */
export function checkPlan(plan: SchurPlan): Extent {
  const extent = checked.get(plan) ?? measure(plan);
  checked.set(plan, extent);
  return extent;
}

function measure(plan: SchurPlan): Extent {
  const { cellOffset, cellSize, cellTerms, cellSlots, termEntries, termVectors, vectorEntries } = plan;
  const terms = plan.termConstraint.length;
  checkStarts(plan, "cellTerms", cellSize.length, terms);
  checkStarts(plan, "cellSlots", cellSize.length, plan.slotRow.length);
  checkStarts(plan, "termEntries", terms, plan.entryValue.length);
  checkStarts(plan, "termVectors", terms, vectorEntries.length - 1);
  checkStarts(plan, "vectorEntries", vectorEntries.length - 1, plan.vectorValue.length);
  checkRange(plan, "cellOffset", 0, cellSize.length, 0, Infinity);
  checkRange(plan, "cellSize", 0, cellSize.length, 1, Infinity);
  let length = 0;
  for (let cell = 0; cell < cellSize.length; cell++) {
    const n = cellSize[cell];
    const first = cellTerms[cell];
    const end = cellTerms[cell + 1];
    length = Math.max(length, cellOffset[cell] + n * n);
    checkRange(plan, "slotRow", cellSlots[cell], cellSlots[cell + 1], 0, n - 1);
    checkRange(plan, "slotCol", cellSlots[cell], cellSlots[cell + 1], 0, n - 1);
    checkRange(plan, "termSlotEnd", first, end, cellSlots[cell], cellSlots[cell + 1]);
    checkRange(
      plan,
      "entrySlot",
      termEntries[first],
      termEntries[end],
      cellSlots[cell],
      cellSlots[cell + 1] - 1,
    );
    checkRange(
      plan,
      "vectorIndex",
      vectorEntries[termVectors[first]],
      vectorEntries[termVectors[end]],
      0,
      n - 1,
    );
  }
  return { constraints: checkRange(plan, "termConstraint", 0, terms, 0, Infinity) + 1, length };
}

function checkStarts(plan: SchurPlan, field: keyof SchurPlan, owners: number, total: number): void {
  const starts = plan[field];
  for (let i = 0; i <= owners; i++) {
    if (!(starts[i] >= (i > 0 ? starts[i - 1] : 0) && starts[i] <= total)) refuse(plan, field, i);
  }
}

/** Returns the largest of the elements from `start` up to `end`, or -1 if there are none. */
function checkRange(
  plan: SchurPlan,
  field: keyof SchurPlan,
  start: number,
  end: number,
  least: number,
  most: number,
): number {
  const values = plan[field];
  let largest = -1;
  for (let i = start; i < end; i++) {
    if (!(values[i] >= least && values[i] <= most)) refuse(plan, field, i);
    if (values[i] > largest) largest = values[i];
  }
  return largest;
}

function refuse(plan: SchurPlan, field: keyof SchurPlan, index: number): never {
  throw new RangeError(`sparseSchur: the plan's ${field}[${index}] cannot be ${plan[field][index]}`);
}
