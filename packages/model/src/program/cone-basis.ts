import { show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { ProgramConstraint } from "./program.js";
import type { Cone } from "./saddle.js";
import { trianglePosition } from "./shape.js";

/** An entry of a symmetric matrix, with row <= col. */
export type BasisEntry = readonly [row: number, col: number, value: number];

/**
 * Matrices F_k such that v is in the cone exactly when the sum of v_k F_k is psd. The cone's dual is then the
 * set of all (<F_k, Z>) with Z psd.
 */
interface ConeBasis {
  readonly order: number;
  readonly isDiagonal: boolean;
  /** F_k, made on demand because a psd cone has millions. Repeated entries add up. */
  matrix(k: number): BasisEntry[];
}

/** Up to this size, a second-order cone is a rotated copy of a cone of matrices, and so keeps its distances. */
const LARGEST_ISOMETRIC = 3;

/** Whether the cone needs an arrow matrix, whose Z holds more than the cone's own coordinates. */
export function needsArrow({ kind, size }: Pick<Cone, "kind" | "size">): boolean {
  return (kind === "second_order" || kind === "rotated") && size > LARGEST_ISOMETRIC;
}

/** For a free coordinate, the F that splits it into a difference of two nonnegative numbers. */
export function coneBasis({ kind, size }: Pick<Cone, "kind" | "size">): ConeBasis {
  if (kind === "nonnegative") return { order: 1, isDiagonal: true, matrix: () => diagonal([1]) };
  if (kind === "free") return { order: 2, isDiagonal: true, matrix: () => diagonal([1, -1]) };
  if (kind === "psd") return { order: size, isDiagonal: false, matrix: (k) => [[...trianglePosition(k), 1]] };
  return kind === "rotated" ? rotate(secondOrderBasis(size)) : secondOrderBasis(size);
}

/** [t + x1, x2; x2, t - x1] or a part of it while that is enough, and then the arrow [t, x'; x, t I]. */
function secondOrderBasis(size: number): ConeBasis {
  const isArrow = size > LARGEST_ISOMETRIC;
  const order = isArrow ? size : Math.min(size, 2);
  const matrix = (k: number): BasisEntry[] => {
    if (k === 0) return diagonal(Array(order).fill(1));
    if (isArrow) return [[0, k, 1]];
    return k === 1 ? diagonal([1, -1]) : [[0, 1, 1]];
  };
  return { order, isDiagonal: size < LARGEST_ISOMETRIC, matrix };
}

/** (p, q, x) is in the rotated cone when ((p + q) / sqrt 2, (p - q) / sqrt 2, x) is in the plain one. */
function rotate(plain: ConeBasis): ConeBasis {
  const scaled = (k: number, sign: number): BasisEntry[] =>
    plain.matrix(k).map(([i, j, value]) => [i, j, sign * Math.SQRT1_2 * value]);
  return {
    ...plain,
    matrix: (k) => (k > 1 ? plain.matrix(k) : [...scaled(0, 1), ...scaled(1, k === 0 ? 1 : -1)]),
  };
}

function diagonal(values: number[]): BasisEntry[] {
  return values.map((value, i) => [i, i, value]);
}

/** How far inside a second-order or rotated cone v lies: t - ||x||, which is negative outside. */
export function coneMargin(kind: "second_order" | "rotated", v: ArrayLike<number>): number {
  const isRotated = kind === "rotated";
  const spread = isRotated ? (v[0] - v[1]) ** 2 / 2 : 0;
  let squares = 0;
  for (let k = isRotated ? 2 : 1; k < v.length; k++) squares += v[k] ** 2;
  const [t, norm] = [isRotated ? Math.SQRT1_2 * (v[0] + v[1]) : v[0], Math.sqrt(spread + squares)];
  // Where p dwarfs q, t and the norm agree in most digits, but the difference of their squares does not cancel.
  return isRotated && t > 0 ? (2 * v[0] * v[1] - squares) / (t + norm) : t - norm;
}

/** The kind of a cone that has to be one of the two that a psd matrix can stand for. */
export function quadraticKind({ kind, name }: ProgramConstraint): "second_order" | "rotated" {
  if (kind === "second_order" || kind === "rotated") return kind;
  throw new InputError(`the standard form cannot hold the ${kind.replace("_", " ")} cone ${show(name)}`);
}
