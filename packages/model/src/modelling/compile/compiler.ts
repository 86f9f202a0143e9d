import type { ProgramConstraint, ProgramScalar } from "../../program/program.js";
import type { Evaluator } from "../graph/evaluate.js";
import { cellName } from "../graph/fold.js";
import type { Atom, Node } from "../graph/node.js";
import type { Requirement } from "../graph/requirement.js";
import { requireSymmetricNode } from "../graph/symmetry.js";
import { Forms, type Placement, type Selection } from "./forms.js";
import { rowNames, selectionOf, toRows } from "./rows.js";

/** What a model keeps between solves. A part is made again only when something that it was made from has changed. */
export class Memory {
  readonly forms = new WeakMap<object, Forms>();
  readonly rows = new WeakMap<
    Requirement,
    { forms: Forms["list"]; name: string; rows: ProgramConstraint[] }
  >();
  readonly scalars = new WeakMap<Node, { name: string; items: ProgramScalar[] }>();
}

/** Collects the scalars and constraints of one program. The model's own come first, and those of its atoms after. */
export class Compiler implements Placement {
  readonly constraints: ProgramConstraint[] = [];
  /** The atoms whose graphs are in the program. */
  readonly atoms = new Set<Node>();
  /** The same, by the label that the names of their scalars and constraints begin with. */
  readonly labelled = new Map<string, Node>();
  private readonly starts = new Map<Node, number>();
  private readonly queue: { requirement: Requirement; name: string }[] = [];
  private labels = 0;

  /** @param objective An atom that is the whole objective, and is named after it. */
  constructor(
    readonly scalars: ProgramScalar[],
    readonly values: Evaluator,
    private readonly memory: Memory,
    private readonly objective?: Node,
  ) {}

  startOf(unknowns: Node): number | undefined {
    return this.starts.get(unknowns);
  }

  enter(atom: Node): Node {
    const { name, graph } = atom.op as Atom;
    const { result, unknowns, requirements } = graph();
    if (this.atoms.has(atom)) return result;
    this.atoms.add(atom);
    const label = atom === this.objective ? "(objective)" : this.label(name);
    this.labelled.set(label, atom);
    const part = (k: number): string => (k === 0 ? label : `${label}.${k}`);
    for (const [k, { node, lower }] of unknowns.entries())
      this.declare(node, part(k), { auxiliary: true, lower });
    for (const [k, requirement] of requirements.entries()) this.postpone(requirement, part(k));
    return result;
  }

  /** A name that nothing else in the program has. */
  label(word: string): string {
    return `(${word}${++this.labels})`;
  }

  /** Adds scalars that are not the model's own, and returns the index of the first. */
  declare(node: Node, name: string, { auxiliary, lower }: Omit<ProgramScalar, "name"> = {}): number {
    let kept = this.memory.scalars.get(node);
    if (kept?.name !== name) {
      const traits = { ...(auxiliary && { auxiliary }), ...(lower !== undefined && { lower }) };
      const items = Array.from({ length: node.size }, (_, at) => ({
        name: cellName(name, node.shape, at),
        ...traits,
      }));
      kept = { name, items };
      this.memory.scalars.set(node, kept);
    }
    const start = this.scalars.length;
    this.starts.set(node, start);
    for (const item of kept.items) this.scalars.push(item);
    return start;
  }

  forms(node: Node, selection: Selection = { fold: 0 }, key: object = node): Forms {
    const kept = this.memory.forms.get(key);
    if (kept && kept.selection.keepsSquares === selection.keepsSquares && kept.refresh(this)) return kept;
    const forms = new Forms(node, selection, this);
    this.memory.forms.set(key, forms);
    return forms;
  }

  /** Adds the constraints of a requirement now. */
  require(requirement: Requirement, name: string, names?: readonly string[]): void {
    const { kind, node } = requirement;
    if (kind === "psd" && node.hasParameters) requireSymmetricNode(`constraint "${name}"`, node, this.values);
    const forms = this.forms(node, selectionOf(requirement), requirement).list;
    let kept = this.memory.rows.get(requirement);
    if (kept?.forms !== forms || kept.name !== name) {
      kept = { forms, name, rows: toRows(requirement, names ?? rowNames(name, requirement), forms) };
      this.memory.rows.set(requirement, kept);
    }
    for (const row of kept.rows) this.constraints.push(row);
  }

  /** Leaves a requirement for `finish`. */
  postpone(requirement: Requirement, name: string): void {
    this.queue.push({ requirement, name });
  }

  /** Adds what was postponed, and whatever that brings in. */
  finish(): void {
    for (const { requirement, name } of this.queue) this.require(requirement, name);
    this.queue.length = 0;
  }
}
