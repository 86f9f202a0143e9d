import type { Node, Setting } from "./node.js";
import { Table } from "./table.js";

/** Computes the numbers of nodes, each once, from those of the variables and parameters. */
export class Evaluator {
  private readonly known = new WeakMap<Node, Table>();

  /** By default there are no variables, and parameters have their present values. */
  constructor(private readonly leaf = (node: Node): Float64Array => (node.op as Setting).values) {}

  table(root: Node): Table {
    const known = this.find(root);
    if (known) return known;
    // A sum built term by term is too deep for recursion.
    const stack = [root];
    while (stack.length > 0) {
      const [node, height] = [stack[stack.length - 1], stack.length];
      if (!this.find(node)) {
        for (const arg of node.args) if (!this.find(arg)) stack.push(arg);
        if (stack.length > height) continue;
        const table = new Table(node.shape, this.compute(node));
        if (node.isConstant && !node.hasParameters) node.table = table;
        else this.known.set(node, table);
      }
      stack.pop();
    }
    return this.find(root) as Table;
  }

  private find(node: Node): Table | undefined {
    return node.table ?? this.known.get(node);
  }

  private compute(node: Node): Float64Array {
    const { op } = node;
    if (op.kind === "atom") return op.value(node.args.map((arg) => this.table(arg)));
    if (op.kind !== "linear") return this.leaf(node);
    const values = new Float64Array(node.size);
    const factor = (op.factor && this.table(op.factor)) as Table;
    let at = 0;
    const emit = (arg: Node, entry: number, weight: number): void => {
      if (weight !== 0) values[at] += weight * this.table(arg).values[entry];
    };
    for (; at < values.length; at++) op.row(at, emit, factor, node);
    return values;
  }
}

/** The present numbers of a node without variables. */
export function tableOf(node: Node): Table {
  return node.table ?? new Evaluator().table(node);
}
