import type { Node } from "./node.js";
import { nest, type Value } from "./shape.js";
import type { Table } from "./table.js";

/** How much of an expression is written before the rest becomes "...". */
const MOST_NODES = 60;
const MOST_DEPTH = 20;
const MOST_ITEMS = 6;

/** How tightly a piece of text holds together. */
const [SUM, PRODUCT, WORD] = [0, 1, 2];

/**
 * An expression as a formula. In a node's template, $0 is its first argument, $f its factor, $n its number and $* all its arguments.
 * With % in place of $ a sum gets brackets, and with # a product does too.
 */
export function describe(root: Node): string {
  let budget = MOST_NODES;
  const write = (node: Node, depth: number): [text: string, binding: number] => {
    const { op, text, args } = node;
    budget--;
    if (op.kind === "constant") return [describeTable(node.table as Table), WORD];
    if (op.kind === "unknowns" || op.kind === "parameter") return [text, WORD];
    if (text === "$0") return write(args[0], depth);
    if (budget < 0 || depth > MOST_DEPTH) return ["...", WORD];
    const filled = text.replace(/([$%#])([\dfn*])/g, (_, mark: string, key: string) => {
      if (key === "*") return abridge(args, (arg) => write(arg, depth + 1)[0]);
      if (key === "n")
        return String(op.kind === "linear" && (mark === "$" ? op.number : describeValue(op.number ?? 0)));
      const arg = key === "f" && op.kind === "linear" ? (op.factor as Node) : args[Number(key)];
      const [inner, binding] = write(arg, depth + 1);
      return binding < "$%#".indexOf(mark) ? `(${inner})` : inner;
    });
    return [filled, /^\S\S [-+] /.test(text) ? SUM : /^(\S\S [*/@] |-)/.test(text) ? PRODUCT : WORD];
  };
  return write(root, 0)[0];
}

export function abridge<T>(items: ArrayLike<T>, write: (item: T) => string): string {
  const shown = Array.from({ length: Math.min(items.length, MOST_ITEMS) }, (_, k) => write(items[k]));
  return [...shown, ...(items.length > MOST_ITEMS ? ["..."] : [])].join(", ");
}

export function describeValue(value: Value): string {
  if (typeof value === "number") return String(Number(value.toPrecision(6)));
  return `[${abridge<Value>(value, describeValue)}]`;
}

function describeTable(table: Table): string {
  const { shape } = table;
  if (shape.length === 2 && shape[0] * shape[1] > MOST_ITEMS) return `<${shape.join(" x ")}>`;
  return describeValue(nest(table.values, shape));
}

/** Makes Node's `console.log` show a class's instances as their text. */
export function logAsText({ prototype }: { readonly prototype: object }): void {
  Object.defineProperty(prototype, Symbol.for("nodejs.util.inspect.custom"), {
    value(this: object): string {
      return this.toString();
    },
  });
}
