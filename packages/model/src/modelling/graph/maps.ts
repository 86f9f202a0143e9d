import { type Linear, linear, Node, RISING, type Row } from "./node.js";
import { broadcastIndex, broadcastShape, type Index, isSameShape, SCALAR, type Shape } from "./shape.js";
import { MINUS, PLUS, ZERO } from "./sign.js";

/** Each entry is an entry of the argument, or zero where the index is negative. */
export function select(arg: Node, shape: Shape, text: string, index: Index): Node {
  return linear(shape, text, [arg], (at, emit) => {
    const entry = index(at);
    if (entry >= 0) emit(arg, entry, 1);
  });
}

export function selectMatrix(
  arg: Node,
  shape: Shape,
  text: string,
  index: (i: number, j: number) => number,
): Node {
  const [, cols] = shape;
  return select(arg, shape, text, (at) => index(Math.floor(at / cols), at % cols));
}

export function reshaped(arg: Node, shape: Shape, text = "$0"): Node {
  return isSameShape(arg.shape, shape) ? arg : select(arg, shape, text, (at) => at);
}

export function broadcast(arg: Node, shape: Shape): Node {
  return isSameShape(arg.shape, shape) ? arg : select(arg, shape, "$0", broadcastIndex(arg.shape, shape));
}

export function transposed(arg: Node): Node {
  const [rows, cols] = arg.shape;
  return selectMatrix(arg, [cols, rows], "#0'", (i, j) => j * cols + i);
}

const [FLAT, FALLING, DIFFERENCE] = [[ZERO], [MINUS], [PLUS, MINUS]];

// A model written entry by entry has millions of the next three operations, so they share their rows and make no closures.
const numberOf = (node: Node): number => (node.op as Linear).number as number;
const entryRow: Row = (_, emit, __, node) => emit(node.args[0], numberOf(node), 1);
const scaleRow: Row = (at, emit, _, node) => emit(node.args[0], at, numberOf(node));
const sumRow: Row = (at, emit, _, node) => {
  emit(node.args[0], at, 1);
  emit(node.args[1], at, numberOf(node));
};
const [SUM, SUBTRACTION] = [1, -1].map((number): Linear => ({ kind: "linear", row: sumRow, number }));

export function entryOf(arg: Node, index: number, text: string): Node {
  return new Node(SCALAR, { kind: "linear", row: entryRow, number: index }, text, [arg], RISING);
}

export function scaled(arg: Node, number: number): Node {
  const slopes = number > 0 ? RISING : number < 0 ? FALLING : FLAT;
  return new Node(arg.shape, { kind: "linear", row: scaleRow, number }, "%0 * %n", [arg], slopes);
}

export function negated(arg: Node): Node {
  return linear(arg.shape, "-%0", [arg], (at, emit) => emit(arg, at, -1), FALLING);
}

/** a + b or a - b. */
export function added(verb: string, a: Node, sign: 1 | -1, b: Node): Node {
  const shape = broadcastShape(verb, a.shape, b.shape);
  const args = [broadcast(a, shape), broadcast(b, shape)];
  return sign === 1
    ? new Node(shape, SUM, "$0 + $1", args, RISING)
    : new Node(shape, SUBTRACTION, "$0 - %1", args, DIFFERENCE);
}

export function addedUp(terms: readonly Node[]): Node {
  const shape = terms.reduce((all, term) => broadcastShape("add", all, term.shape), SCALAR);
  const args = terms.map((term) => broadcast(term, shape));
  return linear(shape, "sum([$*])", args, (at, emit) => {
    for (const arg of args) emit(arg, at, 1);
  });
}

/** Each entry is the sum of `count` entries of the argument, `step` apart. */
export function summed(
  arg: Node,
  shape: Shape,
  text: string,
  run: (at: number) => [first: number, step: number, count: number],
): Node {
  return linear(shape, text, [arg], (at, emit) => {
    const [first, step, count] = run(at);
    for (let k = 0; k < count; k++) emit(arg, first + k * step, 1);
  });
}

export function total(arg: Node): Node {
  return summed(arg, SCALAR, "sum($0)", () => [0, 1, arg.size]);
}

/** Finds the piece that holds a position, among pieces of these sizes end to end. */
export function pieces(sizes: readonly number[]): { starts: number[]; total: number; find: Index } {
  const starts = [0];
  for (const size of sizes) starts.push(starts[starts.length - 1] + size);
  const find: Index = (position) => {
    let [low, high] = [0, sizes.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  return { starts, total: starts[sizes.length], find };
}

/** The entries of all the parts, end to end: a vector, unless a shape is given. */
export function joined(parts: readonly Node[], shape?: Shape): Node {
  const { starts, total, find } = pieces(parts.map(({ size }) => size));
  return linear(shape ?? [total], "[$*]", parts, (at, emit) => {
    const k = find(at);
    emit(parts[k], at - starts[k], 1);
  });
}
