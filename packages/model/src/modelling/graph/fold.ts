import { linear, type Node } from "./node.js";
import { entryCount, type Shape } from "./shape.js";
import { EITHER, PLUS } from "./sign.js";

/**
 * Entry (j, i) is this multiple of entry (i, j), so the upper triangle holds all that there is to know. With 0 the
 * entries are independent. The entries that are kept are called cells.
 */
export type Fold = 0 | 1 | -1;

export function cellCount(shape: Shape, fold: Fold): number {
  return fold === 0 ? entryCount(shape) : (shape[0] * (shape[0] + fold)) / 2;
}

/** Visits the cells row by row, each with its entry and that entry's mirror. */
export function forCells(
  shape: Shape,
  fold: Fold,
  visit: (cell: number, at: number, mirror: number) => void,
): void {
  if (fold === 0) {
    for (let at = 0, count = entryCount(shape); at < count; at++) visit(at, at, at);
    return;
  }
  const [n] = shape;
  for (let i = 0, cell = 0; i < n; i++) {
    for (let j = fold === 1 ? i : i + 1; j < n; j++) visit(cell++, i * n + j, j * n + i);
  }
}

export function cellName(name: string, shape: Shape, at: number): string {
  if (shape.length < 2) return shape.length === 0 ? name : `${name}[${at}]`;
  return `${name}[${Math.floor(at / shape[1])},${at % shape[1]}]`;
}

/** The `cellName` of every cell. A matrix's names share their halves, which saves most of their memory. */
export function cellNames(name: string, shape: Shape, fold: Fold): string[] {
  const names = new Array<string>(cellCount(shape, fold));
  if (shape.length < 2) {
    for (let at = 0; at < names.length; at++) names[at] = cellName(name, shape, at);
    return names;
  }
  const [rows, cols] = shape;
  const heads = Array.from({ length: rows }, (_, i) => `${name}[${i},`);
  const tails = Array.from({ length: cols }, (_, j) => `${j}]`);
  forCells(shape, fold, (cell, at) => {
    names[cell] = heads[Math.floor(at / cols)] + tails[at % cols];
  });
  return names;
}

/** All entries, from a number for each cell. */
export function unfold(
  shape: Shape,
  fold: Fold,
  value: (cell: number, at: number, mirror: number) => number,
): Float64Array {
  const values = new Float64Array(entryCount(shape));
  forCells(shape, fold, (cell, at, mirror) => {
    values[at] = value(cell, at, mirror);
    if (mirror !== at) values[mirror] = 0 + fold * values[at];
  });
  return values;
}

/** The matrix of order n whose cells are the entries of a vector. */
export function unfolded(cells: Node, n: number, fold: 1 | -1): Node {
  const skip = fold === 1 ? 0 : 1;
  const cell = (i: number, j: number): number => i * (n - skip) - (i * (i - 1)) / 2 + j - i - skip;
  return linear(
    [n, n],
    "$0",
    [cells],
    (at, emit) => {
      const [i, j] = [Math.floor(at / n), at % n];
      if (i !== j || fold === 1) emit(cells, i <= j ? cell(i, j) : cell(j, i), i <= j ? 1 : fold);
    },
    [fold === 1 ? PLUS : EITHER],
  );
}
