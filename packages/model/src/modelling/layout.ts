import { requireSymmetric } from "../checks.js";
import { InputError } from "../input-error.js";
import type { AffineForm, ProgramConstraint } from "../program/program.js";
import { multiplicity } from "../program/shape.js";
import { Affine, type Expansion } from "./affine.js";
import type { Requirement } from "./constraint.js";
import { entryCount, type Shape } from "./grid.js";
import { findAsymmetry } from "./symmetry.js";

/** How a variable or a constraint of a model is spread over a program's list of scalars, matrices or constraints. */
export interface Layout {
  readonly list: "scalars" | "matrices" | "duals";
  readonly name: string;
  readonly shape: Shape;
  readonly isSymmetric: boolean;
  /** The index of its first item in the list. */
  readonly start: number;
  /** For each item, the entry that it is and that entry's mirror. Missing when one item holds all the entries. */
  readonly cells?: readonly Cell[];
}

export interface Cell {
  readonly at: number;
  readonly mirror: number;
  readonly name: string;
}

/** One cell for each entry, or for each entry of a symmetric matrix's upper triangle. */
export function cellsOf(name: string, shape: Shape, isSymmetric: boolean): Cell[] {
  const cols = shape[1] ?? 1;
  const cells: Cell[] = [];
  for (let at = 0; at < entryCount(shape); at++) {
    const [i, j] = [Math.floor(at / cols), at % cols];
    if (isSymmetric && i > j) continue;
    const suffix = ["", `[${i}]`, `[${i},${j}]`][shape.length];
    cells.push({ at, mirror: isSymmetric ? j * cols + i : at, name: name + suffix });
  }
  return cells;
}

export function requireMirrored(
  what: string,
  values: number[],
  { shape, isSymmetric }: Pick<Layout, "shape" | "isSymmetric">,
): void {
  if (isSymmetric) requireSymmetric(what, values, shape[0]);
}

/** Multiplies an expression out, and checks that its variables are this model's. */
export function expandFor(model: object, affine: Affine): Expansion {
  const expansion = affine.expand();
  for (const unknown of expansion.terms.keys()) {
    if (unknown.model !== model) throw new InputError(`variable "${unknown.name}" belongs to another model`);
  }
  return expansion;
}

export function toForm(model: object, affine: Affine, factor = 1): AffineForm {
  const { constant, terms } = expandFor(model, affine);
  const scalars: [number, number][] = [];
  const matrices: [number, number, number, number][] = [];
  for (const [{ place }, value] of terms) {
    if (place.length === 1) scalars.push([place[0], factor * value]);
    else matrices.push([...place, (factor * value) / multiplicity(place[1], place[2])]);
  }
  return { constant: factor * constant, scalars, matrices };
}

/** The program's constraints for one of the model's. */
export function toConstraints(
  model: object,
  name: string,
  requirement: Requirement,
): { constraints: ProgramConstraint[]; isSymmetric: boolean; cells?: Cell[] } {
  const { kind, shape, entries } = requirement;
  if (kind === "psd") {
    const [size] = shape;
    const nonzero = cellsOf(name, shape, true).filter(({ at }) => entries[at] !== Affine.ZERO);
    const forms = nonzero.map(
      ({ at }) => [Math.floor(at / size), at % size, toForm(model, entries[at])] as const,
    );
    return { constraints: [{ kind, name, size, entries: forms }], isSymmetric: true };
  }
  if (kind !== "linear") {
    return {
      constraints: [{ kind, name, forms: entries.map((entry) => toForm(model, entry)) }],
      isSymmetric: false,
    };
  }
  const { bounds } = requirement;
  const hasMirroredBounds = ({ at, mirror }: Cell): boolean =>
    bounds(at).lower === bounds(mirror).lower && bounds(at).upper === bounds(mirror).upper;
  const isSymmetric =
    shape.length === 2 &&
    shape[0] === shape[1] &&
    !findAsymmetry(requirement) &&
    cellsOf(name, shape, true).every(hasMirroredBounds);
  const cells = cellsOf(name, shape, isSymmetric);
  const constraints = cells.map(({ at, mirror, name }): ProgramConstraint => {
    // A row that stands for both mirror entries is their sum, so that its dual is that of each.
    const factor = multiplicity(at, mirror);
    const { lower = -Infinity, upper = Infinity } = bounds(at);
    return {
      kind,
      name,
      form: toForm(model, entries[at], factor),
      ...finiteBounds(factor * lower, factor * upper),
    };
  });
  return { constraints, isSymmetric, cells };
}

/** Leaves out the bounds that are none, so that a program survives JSON. */
export function finiteBounds(lower: number, upper: number): { lower?: number; upper?: number } {
  return { ...(lower !== -Infinity && { lower }), ...(upper !== Infinity && { upper }) };
}
