import { isList, requireFinite, requireList } from "../checks.js";
import { InputError } from "../input-error.js";
import { Expression, type Matrix, Scalar, type Vector } from "./expression.js";
import { joined } from "./graph/maps.js";
import { constant, type Node, numberNode } from "./graph/node.js";
import { describeShape, SCALAR } from "./graph/shape.js";
import { Table } from "./graph/table.js";
import { type Expected, isSparseConstant, readSparse, type SparseConstant } from "./sparse-constant.js";

/** What may stand for a scalar: an expression or a number. */
export type ScalarLike = number | Scalar;
/** What may stand for a vector: an expression, or a list of numbers and scalar expressions. */
export type VectorLike = Vector | ArrayLike<ScalarLike>;
/** What may stand for a matrix: an expression, rows, or a sparse constant. */
export type MatrixLike = Matrix | readonly ArrayLike<ScalarLike>[] | SparseConstant;
export type ExpressionLike = ScalarLike | VectorLike | MatrixLike;

/** The expression whose value is a V. */
export type ExpressionOf<V> = V extends number ? Scalar : V extends number[] ? Vector : Matrix;
/** The value of an operand. */
export type ValueOf<T> = [T] extends [ScalarLike]
  ? number
  : [T] extends [ScalarLike | VectorLike]
    ? number[]
    : number[][];
/** The value of a V paired with an operand T entry by entry. */
export type Paired<V, T> = V extends number[][]
  ? number[][]
  : [T] extends [ScalarLike]
    ? V
    : [T] extends [ScalarLike | VectorLike]
      ? number[]
      : number[][];

/** The node of an expression, or of numbers and scalars in plain arrays, which are copied. */
export function toNode(value: unknown, expected: Expected = SCALAR): Node {
  if (value instanceof Expression) return value.node;
  if (isSparseConstant(value)) return constant(readSparse(value, expected));
  if (typeof value === "object" && value && "re" in value)
    throw new InputError(
      "a real expression is needed here: take .re or .im, or make the other operand complex(x)",
    );
  if (!isList(value)) return scalarNode("a constant", value);
  if (value.length === 0) throw new InputError("an array in an expression must not be empty");
  const isMatrix = isList(value[0]);
  const rows = (isMatrix ? value : [value]) as ArrayLike<ArrayLike<unknown>>;
  const cols = Math.max(1, rows[0].length);
  const shape = isMatrix ? [rows.length, cols] : [cols];
  const values = new Float64Array(rows.length * cols);
  let isPlain = true;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    requireList(`row ${i}`, row, cols);
    for (let j = 0; j < cols && isPlain; j++) {
      if (Number.isFinite(row[j])) values[i * cols + j] = row[j] as number;
      else isPlain = false;
    }
  }
  if (isPlain) return constant(new Table(shape, values));
  const entries = Array.from(rows).flatMap((row, i) =>
    Array.from(row, (entry, j) => scalarNode(isMatrix ? `entry (${i}, ${j})` : `entry ${j}`, entry)),
  );
  return joined(entries, shape);
}

export function scalarNode(what: string, value: unknown): Node {
  if (value instanceof Scalar) return value.node;
  if (value instanceof Expression)
    throw new InputError(`${what} must be a scalar, not ${describeShape(value.node.shape)}`);
  requireFinite(what, value);
  return numberNode(value as number);
}

/** The key of a member that exists only in types, and tells them apart by their values. */
export declare const VALUE: unique symbol;
