import type { ProgramConstraint } from "../program/program.js";
import { forTriangle, triangleIndex } from "../program/shape.js";
import type { RowBuilder } from "./row-builder.js";
import { svecFactor } from "./variable-layout.js";

type ConeConstraint = Exclude<ProgramConstraint, { kind: "linear" }>;

/**
 * Adds a constraint's rows, whose dual begins at `place`. A rotated cone's first form is divided by `balance`, and
 * its second multiplied.
 */
export function lowerCone(
  rows: RowBuilder,
  constraint: ConeConstraint,
  place: number,
  balance: number,
): void {
  if (constraint.kind === "psd") {
    const { size } = constraint;
    const first = rows.addCone({ kind: "psd", order: size });
    for (const [i, j, form] of constraint.entries)
      rows.addForm(first + triangleIndex(i, j), form, svecFactor(i, j));
    forTriangle(size, (i, j, index) => {
      rows.dualMap.add(place + i * size + j, first + index, 1 / svecFactor(i, j));
      if (i !== j) rows.dualMap.add(place + j * size + i, first + index, Math.SQRT1_2);
    });
    return;
  }
  const { kind, forms } = constraint;
  const add = (row: number, k: number, factor = 1): void =>
    rows.addFormWithDual(row, forms[k], place + k, factor);
  if (kind === "power" || kind === "dual_power")
    lowerPower(rows, constraint.exponents, forms.length, kind, add);
  else if (kind === "exponential" || kind === "dual_exponential") {
    const first = rows.addCone({ kind: "exponential" });
    add(first, 2);
    add(first + 2, 0);
    if (kind === "exponential") add(first + 1, 1);
    else {
      // (t, s, r) is in the dual cone exactly when (t, -r, r - s) is in the cone.
      add(first, 1, -1);
      add(first + 1, 2, -1);
    }
  } else {
    const first = rows.addCone({ kind: "second_order", size: forms.length });
    if (kind === "rotated") {
      add(first, 0, Math.SQRT1_2 / balance);
      add(first, 1, Math.SQRT1_2 * balance);
      add(first + 1, 0, Math.SQRT1_2 / balance);
      add(first + 1, 1, -Math.SQRT1_2 * balance);
    }
    for (let k = kind === "rotated" ? 2 : 0; k < forms.length; k++) add(first + k, k);
  }
}

/** A chain of three-dimensional cones: each bounds the mean of the forms from one on by that of the later ones. */
function lowerPower(
  rows: RowBuilder,
  exponents: readonly number[],
  length: number,
  kind: "power" | "dual_power",
  add: (row: number, form: number, factor?: number) => void,
): void {
  const count = exponents.length;
  const rests = Float64Array.from(exponents);
  for (let k = count - 2; k >= 0; k--) rests[k] += rests[k + 1];
  const addBase = (row: number, k: number): void =>
    add(row, k, kind === "power" ? 1 : rests[0] / exponents[k]);
  if (length === count) {
    for (let k = 0; k < count; k++) addBase(rows.addCone({ kind: "nonnegative", size: 1 }), k);
    return;
  }
  /** Puts the mean of the forms from k on in a row. Returns the column of the variable for it, if it needs one. */
  const addMean = (row: number, k: number): number => {
    if (k === count - 1) {
      addBase(row, k);
      return -1;
    }
    const column = rows.addVariable();
    rows.addColumn(row, column);
    return column;
  };
  let mean = -1;
  if (count === 1 || length > count + 1) {
    const first = rows.addCone({ kind: "second_order", size: 1 + length - count });
    mean = addMean(first, 0);
    for (let k = count; k < length; k++) add(first + 1 + k - count, k);
  }
  for (let k = 0; k < count - 1; k++) {
    const first = rows.addCone({ kind: "power", alpha: exponents[k] / rests[k] });
    addBase(first, k);
    if (mean < 0) add(first + 2, count);
    else rows.addColumn(first + 2, mean);
    mean = addMean(first + 1, k + 1);
  }
}
