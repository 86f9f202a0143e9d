import { InputError } from "../../input-error.js";
import { tableOf } from "./evaluate.js";
import { Expansion } from "./expansion.js";
import { linear, Node, type Row } from "./node.js";
import {
  broadcastIndex,
  broadcastShape,
  describeShape,
  entryCount,
  type Index,
  isSameShape,
  SCALAR,
  type Shape,
} from "./shape.js";
import { describe } from "./text.js";

/** Lists the pairs of entries, one of each operand, whose products add up to an entry of the result. */
type Pairs = (at: number, visit: (ofA: number, ofB: number) => void) => void;

/** @param rows The map for a constant first operand, and that for a constant second one. */
function product(a: Node, b: Node, shape: Shape, text: string, rows: [Row, Row], pairs: Pairs): Node {
  if (!a.isConstant && !b.isConstant) return mixedProduct(a, b, shape, text, pairs);
  // Of two constants the plain one is the factor, as it may be sparse.
  const side = a.isConstant && (!b.isConstant || b.op.kind !== "constant" || a.size > b.size) ? 0 : 1;
  const [factor, arg] = side === 0 ? [a, b] : [b, a];
  const slope = factor.hasParameters ? factor.sign : tableOf(factor).sign;
  const template = side === 0 ? text.replace("0", "f").replace("1", "0") : text.replace("1", "f");
  return new Node(shape, { kind: "linear", row: rows[side], factor }, template, [arg], [slope]);
}

/** Both operands hold variables, which is linear only if a plain number meets each entry that has one. */
function mixedProduct(a: Node, b: Node, shape: Shape, text: string, pairs: Pairs): Node {
  const [left, right] = [plainEntries(a), plainEntries(b)];
  for (let at = 0; at < entryCount(shape); at++) {
    pairs(at, (i, j) => {
      if (!Number.isNaN(left[i]) || !Number.isNaN(right[j])) return;
      throw new InputError(
        `cannot multiply ${describe(a)} by ${describe(b)}: both hold variables, so the product is not linear ` +
          "(for a square, use square, sumSquares or quadForm)",
      );
    });
  }
  const row: Row = (at, emit) =>
    pairs(at, (i, j) => (Number.isNaN(left[i]) ? emit(a, i, right[j]) : emit(b, j, left[i])));
  return linear(shape, text, [a, b], row, [b.sign, a.sign]);
}

/** The value of each entry that is a plain number, and NaN for the others. */
function plainEntries(node: Node): Float64Array {
  const values = new Float64Array(node.size);
  let at = 0;
  const expansion = new Expansion((factor) => {
    if (factor.hasParameters) values[at] = Number.NaN;
    return tableOf(factor);
  });
  for (; at < node.size; at++) {
    expansion.add(node, at, 1);
    expansion.flush((leaf, entry, weight) => {
      values[at] +=
        leaf.isConstant && !leaf.hasParameters ? weight * tableOf(leaf).values[entry] : Number.NaN;
    });
  }
  return values;
}

/** Each entry is one entry of a times one entry of b. */
export function pairProduct(a: Node, b: Node, shape: Shape, text: string, ofA: Index, ofB: Index): Node {
  return product(
    a,
    b,
    shape,
    text,
    [
      (at, emit, { values }) => emit(b, ofB(at), values[ofA(at)]),
      (at, emit, { values }) => emit(a, ofA(at), values[ofB(at)]),
    ],
    (at, visit) => visit(ofA(at), ofB(at)),
  );
}

export function entrywiseProduct(a: Node, b: Node): Node {
  const shape = broadcastShape("multiply entry by entry", a.shape, b.shape);
  return pairProduct(a, b, shape, "%0 * %1", broadcastIndex(a.shape, shape), broadcastIndex(b.shape, shape));
}

export function quotient(a: Node, b: Node): Node {
  if (!b.isConstant)
    throw new InputError(`cannot divide by ${describe(b)}, which holds variables: use invPos or quadOverLin`);
  const refuseZero = (value: number): number => {
    if (value === 0) throw new InputError(`cannot divide by ${describe(b)}, which is or holds zero`);
    return value;
  };
  if (!b.hasParameters) tableOf(b).values.forEach(refuseZero);
  const shape = broadcastShape("divide", a.shape, b.shape);
  const [ofA, ofB] = [broadcastIndex(a.shape, shape), broadcastIndex(b.shape, shape)];
  const row: Row = (at, emit, { values }) => emit(a, ofA(at), 1 / refuseZero(values[ofB(at)]));
  const slope = b.hasParameters ? b.sign : tableOf(b).sign;
  return new Node(shape, { kind: "linear", row, factor: b }, "%0 / #f", [a], [slope]);
}

export function innerProduct(a: Node, b: Node): Node {
  if (!isSameShape(a.shape, b.shape)) {
    throw new InputError(
      `cannot take the inner product of ${describeShape(a.shape)} and ${describeShape(b.shape)}`,
    );
  }
  const cols = a.shape.at(-1) ?? 1;
  const weigh =
    (arg: Node): Row =>
    (_, emit, factor) =>
      factor.forNonzeros((i, j, value) => emit(arg, i * cols + j, value));
  return product(a, b, SCALAR, "dot($0, $1)", [weigh(b), weigh(a)], (_, visit) => {
    for (let at = 0; at < a.size; at++) visit(at, at);
  });
}

/** A vector is a row on the left, and a column on the right. */
export function matrixProduct(a: Node, b: Node): Node {
  const [inner, cols = 1] = b.shape;
  if (a.shape.length + b.shape.length < 3 || a.shape.at(-1) !== inner)
    throw new InputError(`cannot multiply ${describeShape(a.shape)} by ${describeShape(b.shape)}`);
  const byLeft: Row = (at, emit, factor) => {
    // Times a vector each row is read once, which does not repay compressing it.
    if (cols === 1 && factor.isDense) {
      const { values } = factor;
      for (let k = 0; k < inner; k++) emit(b, k, values[at * inner + k]);
      return;
    }
    const { start, index, value } = factor.rows;
    const j = at % cols;
    const i = (at - j) / cols;
    for (let p = start[i]; p < start[i + 1]; p++) emit(b, index[p] * cols + j, value[p]);
  };
  const byRight: Row = (at, emit, factor) => {
    const { start, index, value } = b.shape.length === 1 ? factor.rows : factor.columns;
    const [i, j] = [Math.floor(at / cols), at % cols];
    for (let p = start[j]; p < start[j + 1]; p++) emit(a, i * inner + index[p], value[p]);
  };
  const shape = [...a.shape.slice(0, -1), ...b.shape.slice(1)];
  return product(a, b, shape, "%0 @ #1", [byLeft, byRight], (at, visit) => {
    for (let k = 0; k < inner; k++) visit(Math.floor(at / cols) * inner + k, k * cols + (at % cols));
  });
}
