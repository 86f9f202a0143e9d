import { createJsBackend, createSolver } from "sdproj";
import { expect } from "vitest";

export const solver = createSolver(createJsBackend());
export const FORMS = ["primal", "dual"] as const;

const flatten = (value) => (typeof value === "number" ? [value] : Array.from(value).flatMap(flatten));

/** Compares numbers or nested arrays of them, entry by entry. */
export function expectNear(actual, expected, digits = 6) {
  expect(flatten(actual)).toEqual(flatten(expected).map((value) => expect.closeTo(value, digits)));
}

/** The form c'x + constant. */
export const form = (c: number[], constant = 0) => ({ constant, scalars: c.map((value, k) => [k, value]) });

export const linear = (c: number[], bounds) => ({
  kind: "linear",
  name: `row ${c}`,
  form: form(c),
  ...bounds,
});

/** A program with one scalar for each of these bounds. */
export const program = (bounds: object[], cost: number[], constraints = [], sense = "minimize") => ({
  sense,
  objective: form(cost),
  scalars: bounds.map((item, k) => ({ name: `x${k}`, ...item })),
  matrices: [],
  constraints,
});
