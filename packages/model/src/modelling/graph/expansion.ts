import type { Emit, Linear, Node } from "./node.js";
import type { Table } from "./table.js";

/**
 * Multiplies out a combination of entries, from the top down, into constants, unknowns and atoms. The newest nodes go
 * first, so an entry that many others share has all its weight before it is expanded, and is expanded once.
 */
export class Expansion {
  /** The terms. One that has been expanded has no node. */
  private readonly nodes: (Node | undefined)[] = [];
  private readonly entries: number[] = [];
  private readonly weights: number[] = [];
  private count = 0;
  /** The terms that are still to be expanded, as a binary heap, with their nodes' ids. */
  private readonly heap: number[] = [];
  private readonly keys: number[] = [];
  private waiting = 0;
  /** The weight of the term that is being expanded. */
  private scale = 1;

  /** @param standIn Gives the node that replaces an atom, or nothing to keep the atom as a term. */
  constructor(
    private readonly factorOf: (factor: Node) => Table,
    private readonly standIn?: (atom: Node) => Node | undefined,
  ) {}

  readonly add: Emit = (node, entry, weight) => {
    if (weight === 0) return;
    if (!node.isConstant) {
      if (node.size > 1) node.slots ??= new Int32Array(node.size);
      // A slot is never cleared: it counts only if the term there is this very entry.
      const slot = node.slots ? node.slots[entry] : node.slot;
      if (slot < this.count && this.nodes[slot] === node && this.entries[slot] === entry) {
        this.weights[slot] += weight;
        return;
      }
      if (node.slots) node.slots[entry] = this.count;
      else node.slot = this.count;
      if (node.op.kind !== "unknowns") this.push(this.count, node.id);
    }
    this.nodes[this.count] = node;
    this.entries[this.count] = entry;
    this.weights[this.count++] = weight;
  };

  private readonly emit: Emit = (node, entry, weight) => this.add(node, entry, this.scale * weight);

  /** Visits the terms of all that was added, and starts afresh. */
  flush(visit: Emit): void {
    const { nodes, entries, weights, emit } = this;
    while (this.waiting > 0) {
      const term = this.pop();
      const node = nodes[term] as Node;
      this.scale = weights[term];
      if (this.scale === 0) continue;
      if (node.op.kind === "atom") {
        const standIn = this.standIn?.(node);
        if (!standIn) continue;
        nodes[term] = undefined;
        emit(standIn, entries[term], 1);
      } else {
        const { row, factor } = node.op as Linear;
        nodes[term] = undefined;
        row(entries[term], emit, (factor && this.factorOf(factor)) as Table, node);
      }
    }
    for (let term = 0; term < this.count; term++) {
      const node = nodes[term];
      if (node && weights[term] !== 0) visit(node, entries[term], weights[term]);
    }
    this.count = 0;
  }

  private push(term: number, key: number): void {
    const { heap, keys } = this;
    let at = this.waiting++;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] < key; at = parent, parent = (at - 1) >> 1) {
      heap[at] = heap[parent];
      keys[at] = keys[parent];
    }
    heap[at] = term;
    keys[at] = key;
  }

  private pop(): number {
    const { heap, keys } = this;
    const top = heap[0];
    const last = --this.waiting;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= keys[last]) break;
      heap[at] = heap[child];
      keys[at] = keys[child];
    }
    heap[at] = heap[last];
    keys[at] = keys[last];
    return top;
  }
}
