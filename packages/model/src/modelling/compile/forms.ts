import { InputError } from "../../input-error.js";
import { TermStore, withConstant } from "../../program/packed-terms.js";
import type { AffineForm } from "../../program/program.js";
import { multiplicity } from "../../program/shape.js";
import type { Evaluator } from "../graph/evaluate.js";
import { Expansion } from "../graph/expansion.js";
import { type Fold, forCells } from "../graph/fold.js";
import type { Emit, Node } from "../graph/node.js";

export type Term = readonly [node: Node, entry: number, weight: number];

export interface Form extends AffineForm {
  readonly constant: number;
  readonly scalars: readonly (readonly [number, number])[];
  readonly matrices: readonly (readonly [number, number, number, number])[];
}

/** The program that forms are written for. */
export interface Placement {
  readonly values: Evaluator;
  /** Adds an atom's graph if it is not there yet, and returns what stands for the atom. */
  enter(atom: Node): Node;
  /** The index of the first of an atom's own scalars. */
  startOf(unknowns: Node): number | undefined;
}

/** Which entries become forms. */
export interface Selection {
  readonly fold: Fold;
  /** Whether an entry stands for the sum of itself and its mirror, so that its dual is that of each. */
  readonly addsMirror?: boolean;
  /** Whether quadratic atoms are kept as `squares`, and not replaced by their graphs. */
  readonly keepsSquares?: boolean;
}

const NONE: readonly never[] = Object.freeze([]);

/** A node's entries as affine forms, with what they were made from, so that the next solve can keep them. */
export class Forms {
  list: readonly Form[];
  readonly squares: Term[] = [];
  readonly atoms = new Set<Node>();
  private readonly starts = new Map<Node, number>();
  /** The numbers that each factor with parameters had. */
  private readonly factors = new Map<Node, Float64Array>();
  /** The forms whose constants depend on parameters: the fixed part, and the other terms. */
  private readonly moving: { readonly form: number; readonly fixed: number; readonly terms: Term[] }[] = [];

  constructor(
    node: Node,
    readonly selection: Selection,
    placement: Placement,
  ) {
    const { values } = placement;
    const expansion = new Expansion(
      (factor) => {
        const table = values.table(factor);
        if (factor.hasParameters) this.factors.set(factor, table.values);
        return table;
      },
      (atom) => {
        if (selection.keepsSquares && atom.op.kind === "atom" && atom.op.quadratic) return undefined;
        this.atoms.add(atom);
        return placement.enter(atom);
      },
    );
    let constant: number;
    const scalars = new TermStore();
    let matrices: [number, number, number, number][] | undefined;
    let terms: Term[] | undefined;
    const visit: Emit = (leaf, entry, weight) => {
      const { op } = leaf;
      if (op.kind === "unknowns" && op.isPsd) {
        const [i, j] = [Math.floor(entry / leaf.shape[0]), entry % leaf.shape[0]];
        matrices ??= [];
        matrices.push([op.start, i, j, weight / multiplicity(i, j)]);
      } else if (op.kind === "unknowns") {
        scalars.add((op.model ? op.start : this.startOf(leaf, placement)) + entry, weight);
      } else if (!leaf.isConstant) this.squares.push([leaf, entry, weight]);
      else if (!leaf.hasParameters) constant += weight * values.table(leaf).values[entry];
      else {
        terms ??= [];
        terms.push([leaf, entry, weight]);
      }
    };
    const list: Form[] = [];
    forCells(node.shape, selection.fold, (form, at, mirror) => {
      constant = 0;
      matrices = terms = undefined;
      expansion.add(node, at, selection.addsMirror ? multiplicity(at, mirror) : 1);
      expansion.flush(visit);
      if (terms) this.moving.push({ form, fixed: constant, terms });
      list.push(scalars.close(constant, matrices ?? NONE) as Form);
    });
    this.list = list;
    this.moveConstants(values);
  }

  /** Brings the constants up to date, or returns false if a coefficient or an index has changed. */
  refresh(placement: Placement): boolean {
    for (const [factor, old] of this.factors) {
      const { values } = placement.values.table(factor);
      if (values !== old && values.some((value, at) => value !== old[at])) return false;
    }
    for (const atom of this.atoms) placement.enter(atom);
    for (const [unknowns, start] of this.starts) if (placement.startOf(unknowns) !== start) return false;
    this.moveConstants(placement.values);
    return true;
  }

  /** Earlier programs share the list, so a change makes a new one. */
  private moveConstants(values: Evaluator): void {
    let changed: Form[] | undefined;
    for (const { form, fixed, terms } of this.moving) {
      let constant = fixed;
      for (const [leaf, entry, weight] of terms) constant += weight * values.table(leaf).values[entry];
      if (constant === this.list[form].constant) continue;
      changed ??= [...this.list];
      changed[form] = withConstant(changed[form], constant) as Form;
    }
    this.list = changed ?? this.list;
  }

  private startOf(unknowns: Node, placement: Placement): number {
    const start = this.starts.get(unknowns) ?? placement.startOf(unknowns);
    if (start === undefined) throw new InputError("an atom's own variable is used outside its graph");
    this.starts.set(unknowns, start);
    return start;
  }
}
