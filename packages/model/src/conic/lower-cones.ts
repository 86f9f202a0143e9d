import { orderOf } from "../check/cone-membership.js";
import type { FlatCone } from "../check/flat-program.js";
import { forTriangle } from "../program/shape.js";
import type { RowBuilder } from "./row-builder.js";

/** Adds the slacks of a cone of rows. A rotated cone's first row is divided by `balance`, and its second multiplied. */
export function lowerCone(rows: RowBuilder, cone: FlatCone, balance: number): void {
  const { kind, start, length, exponents } = cone;
  if (kind === "psd") lowerMatrix(rows, start, orderOf(cone));
  else if (exponents) lowerPower(rows, cone, exponents);
  else if (kind === "exponential") {
    rows.cones.push({ kind });
    for (let k = 2; k >= 0; k--) rows.addRow(start + k);
  } else if (kind === "dual_exponential") {
    // (t, s, r) is in the dual cone exactly when (t, -r, r - s) is in the cone.
    rows.cones.push({ kind: "exponential" });
    rows.addRow(start + 1, -1);
    rows.plus(start + 2, 1);
    rows.addRow(start + 2, -1);
    rows.addRow(start);
  } else {
    rows.cones.push({ kind: "second_order", size: length });
    const turned = kind === "rotated" ? 2 : 0;
    for (let k = 0; k < turned; k++) {
      rows.addRow(start, Math.SQRT1_2 / balance);
      rows.plus(start + 1, (k === 0 ? 1 : -1) * Math.SQRT1_2 * balance);
    }
    for (let k = turned; k < length; k++) rows.addRow(start + k);
  }
}

function lowerMatrix(rows: RowBuilder, start: number, order: number): void {
  rows.cones.push({ kind: "psd", order });
  forTriangle(order, (i, j) => {
    rows.addRow(start + i * order + j, i === j ? 1 : Math.SQRT1_2);
    if (i !== j) rows.plus(start + j * order + i, Math.SQRT1_2);
  });
}

/** A chain of three-dimensional cones: each bounds the mean of the rows from one on by that of the later ones. */
function lowerPower(rows: RowBuilder, { kind, start, length }: FlatCone, exponents: readonly number[]): void {
  const count = exponents.length;
  const rests = Array.from(exponents);
  for (let k = count - 2; k >= 0; k--) rests[k] += rests[k + 1];
  const addBase = (k: number): void => rows.addRow(start + k, kind === "power" ? 1 : rests[0] / exponents[k]);
  if (length === count) {
    const last = rows.cones.at(-1);
    if (last?.kind === "nonnegative") rows.cones.pop();
    rows.cones.push({ kind: "nonnegative", size: count + (last?.kind === "nonnegative" ? last.size : 0) });
    for (let k = 0; k < count; k++) addBase(k);
    return;
  }
  /** Adds the mean of the rows from k on. Returns the column of the variable for it, if it needs one. */
  const addMean = (k: number): number => {
    if (k === count - 1) {
      addBase(k);
      return -1;
    }
    rows.addVariable(rows.columns);
    return rows.columns++;
  };
  let mean = -1;
  if (count === 1 || length > count + 1) {
    rows.cones.push({ kind: "second_order", size: 1 + length - count });
    mean = addMean(0);
    for (let k = count; k < length; k++) rows.addRow(start + k);
  }
  for (let k = 0; k < count - 1; k++) {
    rows.cones.push({ kind: "power", alpha: exponents[k] / rests[k] });
    addBase(k);
    const later = addMean(k + 1);
    if (mean < 0) rows.addRow(start + count);
    else rows.addVariable(mean);
    mean = later;
  }
}
