import { requireSize } from "../checks.js";
import { InputError } from "../input-error.js";
import type { ProgramScalar } from "../program/program.js";
import { validateBounds } from "../program/validate-program.js";
import { Matrix, Scalar, Vector } from "./expression.js";
import { cellCount, cellNames, type Fold, forCells, unfolded } from "./graph/fold.js";
import { selectMatrix } from "./graph/maps.js";
import { Node } from "./graph/node.js";
import { entryCount, type Shape } from "./graph/shape.js";
import { EITHER, signBetween } from "./graph/sign.js";
import { readBounds } from "./read-numbers.js";

/** A model's unknown number, from `scalar`. */
export class ScalarVariable extends Scalar {}
/** A model's vector of unknowns, from `vector`. */
export class VectorVariable extends Vector {}
/** A model's matrix of unknowns, from `matrix`, `symmetric` or `psd`. */
export class MatrixVariable extends Matrix {}

/** How a variable is spread over a program's scalars, or which of its matrices it is. */
export interface Declaration {
  readonly name: string;
  /** All its entries. */
  readonly node: Node;
  /** What the solver chooses. */
  readonly unknowns: Node;
  readonly fold: Fold;
  readonly isPsd: boolean;
  /** The index of its first scalar, or of its matrix. */
  readonly start: number;
  readonly scalars: readonly ProgramScalar[];
}

/** Each entry of a variable is an object in a program, and the default heap holds little more than this many. */
const MOST_ENTRIES = 10_000_000;

export function requireVariableShape(name: string, shape: Shape): void {
  for (const size of shape) requireSize(`the size of "${name}"`, size);
  if (entryCount(shape) > MOST_ENTRIES)
    throw new InputError(
      `"${name}" would have ${entryCount(shape)} entries, but the limit is ${MOST_ENTRIES}`,
    );
}

export function declareScalars(
  model: object,
  name: string,
  shape: Shape,
  fold: Fold,
  start: number,
  bounds: unknown = {},
): Declaration {
  const [low, high] = readBounds(name, bounds, shape);
  const names = cellNames(name, shape, fold);
  const scalars = new Array<ProgramScalar>(names.length);
  forCells(shape, fold, (cell, at, mirror) => {
    const item = boundedScalar(names[cell], low[at], high[at]);
    if (low[at] !== low[mirror] || high[at] !== high[mirror])
      throw new InputError(`the bounds of ${item.name} and of its mirror differ`);
    if (low[at] === Infinity || high[at] === -Infinity) validateBounds(item.name, item);
    scalars[cell] = item;
  });
  const cells = fold === 0 ? shape : [cellCount(shape, fold)];
  const unknowns = new Node(cells, { kind: "unknowns", model, start, isPsd: false }, name);
  unknowns.withSign(signBetween(low, high));
  const node = fold === 0 ? unknowns : unfolded(unknowns, shape[0], fold);
  return { name, node, unknowns, fold, isPsd: false, start, scalars };
}

export function declarePsd(model: object, name: string, n: number, start: number): Declaration {
  const unknowns = new Node([n, n], { kind: "unknowns", model, start, isPsd: true }, name).withSign(EITHER);
  const node = selectMatrix(unknowns, [n, n], "$0", (i, j) => (i <= j ? i * n + j : j * n + i));
  return { name, node, unknowns, fold: 1, isPsd: true, start, scalars: [] };
}

/** Leaves out the bounds that are none, so that a program survives JSON. */
function boundedScalar(name: string, lower: number, upper: number): ProgramScalar {
  if (lower === -Infinity) return upper === Infinity ? { name } : { name, upper };
  return upper === Infinity ? { name, lower } : { name, lower, upper };
}
