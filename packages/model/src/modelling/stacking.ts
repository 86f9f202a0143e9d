import { requireList } from "../checks.js";
import { InputError } from "../input-error.js";
import { Complex, type ComplexLike, isComplex, toParts } from "./complex.js";
import { Matrix, type Vector } from "./expression.js";
import { joined, pieces, reshaped } from "./graph/maps.js";
import { isZero, linear, type Node } from "./graph/node.js";
import { asRows, describeShape } from "./graph/shape.js";
import { type ExpressionLike, type ScalarLike, toNode, type VectorLike } from "./operand.js";
import { partByPart } from "./operations.js";

/** The vector of these scalars and vectors, end to end. */
export function stack(parts: readonly (ScalarLike | VectorLike)[]): Vector;
export function stack(parts: readonly ComplexLike[]): Complex<number[]>;
// A callback, as in `map`, gets the last signature.
export function stack(parts: readonly (ScalarLike | VectorLike)[]): Vector;
export function stack(parts: readonly unknown[]): unknown {
  return stacked(parts, (nodes) => {
    const matrix = nodes.find(({ shape }) => shape.length === 2);
    if (matrix) throw new InputError(`stack takes scalars and vectors, not ${describeShape(matrix.shape)}`);
    return joined(nodes);
  });
}

/** The matrix of these parts, one below the other. A vector is a row. */
export function vstack(parts: readonly ExpressionLike[]): Matrix;
export function vstack(parts: readonly ComplexLike[]): Complex<number[][]>;
export function vstack(parts: readonly unknown[]): unknown {
  return stacked(parts, (nodes) => {
    const blocks = nodes.map((node) => [reshaped(node, asRows(node.shape))]);
    return assemble(blocks, blockSizes(blocks), "vstack([$*])");
  });
}

/** The matrix of these parts, side by side. A vector is a column. */
export function hstack(parts: readonly ExpressionLike[]): Matrix;
export function hstack(parts: readonly ComplexLike[]): Complex<number[][]>;
export function hstack(parts: readonly unknown[]): unknown {
  return stacked(parts, (nodes) => {
    const blocks = [nodes.map((node) => reshaped(node, [node.shape[0] ?? 1, node.shape[1] ?? 1]))];
    return assemble(blocks, blockSizes(blocks), "hstack([$*])");
  });
}

function stacked(parts: readonly unknown[], join: (nodes: Node[]) => Node): unknown {
  requireList("the parts to stack", parts);
  if (parts.length === 0) throw new InputError("there is nothing to stack");
  return partByPart(Array.from(parts), (items) => join(items.map((item) => toNode(item))));
}

/**
 * The matrix made of rows of blocks. A vector is a column, or a row where the other blocks leave it only one
 * row. A scalar t is t I, of the size that the other blocks give it, and 0 fits any shape.
 */
export function blockMatrix(blocks: readonly (readonly ExpressionLike[])[]): Matrix;
export function blockMatrix(blocks: readonly (readonly ComplexLike[])[]): Complex<number[][]>;
// A callback, as in `map`, gets the last signature.
export function blockMatrix(blocks: readonly (readonly ExpressionLike[])[]): Matrix;
export function blockMatrix(blocks: readonly (readonly unknown[])[]): unknown {
  requireList("the blocks", blocks);
  requireList("row 0 of the blocks", blocks[0]);
  const rows = blocks.map((row, r) => {
    requireList(`row ${r} of the blocks`, row, Math.max(1, blocks[0].length));
    return Array.from(row);
  });
  const text = "blockMatrix($*)";
  if (!rows.some((row) => row.some(isComplex))) {
    const nodes = rows.map((row) => row.map((block) => toNode(block)));
    return new Matrix(assemble(nodes, blockSizes(nodes), text));
  }
  const parts = rows.map((row) => row.map((block) => toParts(block)));
  const sizes = blockSizes(parts.map((row) => row.map(({ re, im }) => (isZero(re) ? im : re))));
  const [re, im] = (["re", "im"] as const).map((key) =>
    assemble(
      parts.map((row) => row.map((part) => part[key])),
      sizes,
      text,
    ),
  );
  return new Complex({ re, im });
}

interface BlockSizes {
  readonly heights: number[];
  readonly widths: number[];
}

function assemble(blocks: Node[][], { heights, widths }: BlockSizes, text: string): Node {
  const [down, across] = [pieces(heights), pieces(widths)];
  return linear([down.total, across.total], text, blocks.flat(), (at, emit) => {
    const [row, col] = [Math.floor(at / across.total), at % across.total];
    const [r, c] = [down.find(row), across.find(col)];
    const [block, i, j] = [blocks[r][c], row - down.starts[r], col - across.starts[c]];
    if (block.shape.length > 0) emit(block, i * widths[c] + j, 1);
    else if (i === j) emit(block, 0, 1);
  });
}

/** Matrices fix their row's height and their column's width; then vectors do, and then multiples of I. */
function blockSizes(blocks: Node[][]): BlockSizes {
  const [heights, widths]: number[][] = [[], []];
  const cells = blocks.flatMap((row, r) => row.map((node, c) => ({ node, r, c })));
  const fit = ({ node, r, c }: (typeof cells)[number], height: number, width: number): void => {
    [heights[r], widths[c]] = [heights[r] ?? height, widths[c] ?? width];
    if (heights[r] === height && widths[c] === width) return;
    throw new InputError(
      `block (${r}, ${c}) is ${describeShape(node.shape)}, but its place is ${heights[r]} x ${widths[c]}`,
    );
  };
  const ofOrder = (order: number): typeof cells => cells.filter(({ node }) => node.shape.length === order);
  for (const cell of ofOrder(2)) fit(cell, cell.node.shape[0], cell.node.shape[1]);
  for (const cell of ofOrder(1)) {
    const [length] = cell.node.shape;
    // Where nothing else decides, the blocks on the diagonal are square.
    const [height, width] = [heights[cell.r], widths[cell.c]];
    const isRow = (height ?? width) === undefined ? widths[cell.r] === 1 : height === 1 || width > 1;
    fit(cell, isRow ? 1 : length, isRow ? length : 1);
  }
  for (const cell of ofOrder(0).filter(({ node }) => !isZero(node))) {
    const size = heights[cell.r] ?? widths[cell.c] ?? 1;
    fit(cell, size, size);
  }
  return { heights: blocks.map((_, r) => heights[r] ?? 1), widths: blocks[0].map((_, c) => widths[c] ?? 1) };
}
