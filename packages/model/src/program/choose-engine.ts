import { quadraticCount } from "./packed-terms.js";
import type { Program, ProgramProjectOptions } from "./program.js";
import { triangleLength } from "./shape.js";

/** From this order on, a psd block is better served by the standard form's dense Schur complement. */
const LARGE_ORDER = 16;
/** A matrix inequality of this order, with at most so many entries per row, is likely to split into small cliques. */
const CHORDAL_ORDER = 100;
const CHORDAL_DEGREE = 10;
/** The standard form is solved in seconds up to this many rows, and this many entries in its dense blocks. */
const QUICK_ROWS = 1000;
const QUICK_ENTRIES = 1e5;
/** Second-order cones slow it far more, as their blocks have solutions that are never unique. */
const QUICK_ARROW_ENTRIES = 2e3;
/** A semidefinite program may have second-order cones too, while their dense blocks stay within this. */
const ARROW_ENTRIES = 1e5;

export type Engine = "standard" | "conic first" | "conic";

/** Whether the constraints are linear and the variables scalars. */
export function isLinear({ matrices, constraints }: Program): boolean {
  return matrices.length === 0 && constraints.every(({ kind }) => kind === "linear");
}

/**
 * "standard" for a semidefinite program proper, and wherever the options ask for it. Otherwise the sparse conic core:
 * "conic first" where the standard form, with its facial reduction and extended precision, is worth a second try.
 */
export function chooseEngine(
  program: Program,
  { form = "auto", method = "auto", priorities }: ProgramProjectOptions,
  task: "solve" | "project variables" | "project" = "project",
): Engine {
  if (priorities?.length) return "conic";
  if (form !== "auto" || method === "lin") return "standard";
  if (quadraticCount(program) > 0) return "conic";
  if (isLinear(program)) return "conic";
  const orders = program.matrices.map(({ size }) => size);
  const variables = orders.reduce((sum, order) => sum + triangleLength(order), program.scalars.length);
  let [rows, arrowEntries, sparseOrder] = [0, 0, 0];
  for (const constraint of program.constraints) {
    if (constraint.kind === "linear") rows++;
    else if (constraint.kind === "psd") {
      orders.push(constraint.size);
      if (constraint.size >= CHORDAL_ORDER && constraint.entries.length <= CHORDAL_DEGREE * constraint.size)
        sparseOrder = Math.max(sparseOrder, constraint.size);
      rows += triangleLength(constraint.size);
    } else if (constraint.kind === "second_order" || constraint.kind === "rotated") {
      rows += constraint.forms.length;
      arrowEntries += constraint.forms.length ** 2;
    } else return "conic";
  }
  if (orders.length === 0 && arrowEntries > QUICK_ARROW_ENTRIES) return "conic";
  for (const { lower = -Infinity, upper = Infinity } of program.scalars)
    if (lower > -Infinity && upper < Infinity) rows++;
  const schurOrder = Math.min(rows, variables);
  const largest = orders.reduce((most, order) => Math.max(most, order), 0);
  const isDominant =
    triangleLength(largest) * 4 >= schurOrder && arrowEntries <= ARROW_ENTRIES + largest ** 2;
  if (largest >= LARGE_ORDER && isDominant) {
    // Cliques do not keep the distance between duals, which counts entries off the pattern.
    return sparseOrder === largest && task !== "project" ? "conic first" : "standard";
  }
  const entries = orders.reduce((sum, order) => sum + order ** 2, arrowEntries);
  const isQuick =
    schurOrder <= QUICK_ROWS &&
    entries + rows + variables <= QUICK_ENTRIES &&
    arrowEntries <= QUICK_ARROW_ENTRIES;
  if (!isQuick) return "conic";
  // An ill-posed psd program may have points with tiny errors far from its optimum. A projection's polish exposes
  // them, but in a solve only facial reduction does.
  return task === "solve" && largest > 0 ? "standard" : "conic first";
}
