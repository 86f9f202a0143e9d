import { scalarCount } from "../../program/packed-terms.js";
import type { ProgramConstraint } from "../../program/program.js";
import { multiplicity } from "../../program/shape.js";
import { cellNames, forCells } from "../graph/fold.js";
import { limitAt, type Requirement, rowCount } from "../graph/requirement.js";
import type { Form, Selection } from "./forms.js";

export function selectionOf(requirement: Requirement): Selection {
  if (requirement.kind === "linear") return { fold: requirement.fold, addsMirror: true };
  return { fold: requirement.kind === "psd" ? 1 : 0 };
}

/** The name of each of a requirement's constraints in a program. */
export function rowNames(name: string, requirement: Requirement): string[] {
  if (requirement.kind !== "linear") {
    const count = rowCount(requirement);
    return count === 1 ? [name] : Array.from({ length: count }, (_, k) => `${name}[${k}]`);
  }
  return cellNames(name, requirement.node.shape, requirement.fold);
}

/** A program's constraints for one requirement, from the forms of its `selectionOf`. */
export function toRows(
  requirement: Requirement,
  names: readonly string[],
  forms: readonly Form[],
): ProgramConstraint[] {
  const { shape } = requirement.node;
  if (requirement.kind === "linear") {
    const rows: ProgramConstraint[] = [];
    forCells(shape, requirement.fold, (cell, at, mirror) => {
      const factor = multiplicity(at, mirror);
      rows.push(
        linearRow(
          names[cell],
          forms[cell],
          factor * limitAt(requirement.lower, at),
          factor * limitAt(requirement.upper, at),
        ),
      );
    });
    return rows;
  }
  if (requirement.kind === "psd") {
    const [size] = shape;
    const entries: [number, number, Form][] = [];
    forCells(shape, 1, (cell, at) => {
      const form = forms[cell];
      if (form.constant !== 0 || scalarCount(form) + form.matrices.length > 0)
        entries.push([Math.floor(at / size), at % size, form]);
    });
    return [{ kind: "psd", name: names[0], size, entries }];
  }
  const { kind, exponents = [] } = requirement;
  const width = forms.length / names.length;
  return names.map((name, k) => {
    const own = forms.slice(k * width, (k + 1) * width);
    return kind === "power" ? { kind, name, exponents, forms: own } : { kind, name, forms: own };
  });
}

/** Leaves out the bounds that are none, so that a program survives JSON. */
function linearRow(name: string, form: Form, lower: number, upper: number): ProgramConstraint {
  const kind = "linear";
  if (lower === -Infinity) return upper === Infinity ? { kind, name, form } : { kind, name, form, upper };
  return upper === Infinity ? { kind, name, form, lower } : { kind, name, form, lower, upper };
}

/** Files go by name, and a loop may well give all its constraints the same one. */
export class UniqueNames {
  /** Only names that agree up to their first [ or _ can clash, so most lists are never put in a set. */
  private readonly byStem = new Map<string, readonly string[] | Set<string>>();

  /** Mutates the names: a repeated one gets the index of its row. */
  claim(names: string[], firstRow: number): void {
    if (names.length === 0) return;
    const [stem] = names[0].split(/[[_]/, 1);
    const earlier = this.byStem.get(stem);
    if (!earlier) {
      this.byStem.set(stem, names);
      return;
    }
    const taken = earlier instanceof Set ? earlier : new Set(earlier);
    this.byStem.set(stem, taken);
    for (let k = 0; k < names.length; k++) {
      while (taken.has(names[k])) names[k] += `_${firstRow + k}`;
      taken.add(names[k]);
    }
  }
}
