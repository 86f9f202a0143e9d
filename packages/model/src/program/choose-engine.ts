import type { Program, ProgramProjectOptions } from "./program.js";
import { triangleLength } from "./shape.js";

/** From this order on, a psd block is better served by the standard form's dense Schur complement. */
const LARGE_ORDER = 16;
/** The standard form is solved in seconds up to this many rows, and this many entries in its dense blocks. */
const QUICK_ROWS = 1000;
const QUICK_ENTRIES = 1e5;

/**
 * "standard" for a semidefinite program proper, and wherever the options ask for it. Otherwise the sparse conic core:
 * "conic first" where the standard form, with its facial reduction and extended precision, is a quick second try.
 */
export function chooseEngine(
  program: Program,
  { form = "auto", method = "auto", priorities }: ProgramProjectOptions,
): "standard" | "conic first" | "conic" {
  if (priorities?.length) return "conic";
  if (form !== "auto" || method !== "auto") return "standard";
  if (program.quadratic?.length) return "conic";
  const orders = program.matrices.map(({ size }) => size);
  const variables = orders.reduce((sum, order) => sum + triangleLength(order), program.scalars.length);
  let [rows, arrowEntries] = [0, 0];
  for (const constraint of program.constraints) {
    if (constraint.kind === "linear") rows++;
    else if (constraint.kind === "psd") {
      orders.push(constraint.size);
      rows += triangleLength(constraint.size);
    } else if (constraint.kind === "second_order" || constraint.kind === "rotated") {
      rows += constraint.forms.length;
      arrowEntries += constraint.forms.length ** 2;
    } else return "conic";
  }
  for (const { lower = -Infinity, upper = Infinity } of program.scalars)
    if (lower > -Infinity && upper < Infinity) rows++;
  const schurOrder = Math.min(rows, variables);
  const largest = orders.reduce((most, order) => Math.max(most, order), 0);
  const isDominant =
    triangleLength(largest) * 4 >= schurOrder && arrowEntries <= QUICK_ENTRIES + largest ** 2;
  if (largest >= LARGE_ORDER && isDominant) return "standard";
  const entries = orders.reduce((sum, order) => sum + order ** 2, arrowEntries);
  const isQuick = schurOrder <= QUICK_ROWS && entries + rows + variables <= QUICK_ENTRIES;
  return isQuick && entries > 0 ? "conic first" : "conic";
}
