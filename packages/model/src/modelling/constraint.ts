import { InputError } from "../input-error.js";
import type { Bounds } from "../program/program.js";
import type { Affine } from "./affine.js";
import { describeShape, type Grid, type Shape, type SparseConstant } from "./grid.js";
import { findAsymmetry } from "./symmetry.js";

/** The plain value of a scalar, a vector or a matrix. */
export type Value = number | number[] | number[][];

/** Numbers for something whose value is a V. One number stands for every entry. */
export type Numbers<V extends Value> =
  | number
  | (V extends number[][]
      ? readonly ArrayLike<number>[] | SparseConstant
      : V extends number[]
        ? ArrayLike<number>
        : never);

/** A variable's or a dual's target and weight, as `near` gives them. */
export interface ModelTarget {
  readonly subject: object;
  readonly value: unknown;
  readonly weight: unknown;
}

export type Requirement =
  /** Each entry lies within its bounds. */
  | (Grid & { readonly kind: "linear"; readonly bounds: (at: number) => Bounds })
  | (Grid & { readonly kind: "second_order" | "rotated" | "psd" });

/** A condition on a model's variables, whose dual is a V. It counts once `Model.constrain` has it. */
export class Constraint<V extends Value = Value> {
  /** @internal */
  readonly requirement: Requirement;

  /** @internal */
  constructor(requirement: Requirement) {
    this.requirement = requirement;
  }

  /** Asks a projection for the dual nearest to this value. The weight multiplies the squared distance. */
  near(dual: Numbers<V>, weight = 1): ModelTarget {
    return { subject: this, value: dual, weight };
  }
}

export function semidefinite(grid: Grid): Constraint<number[][]> {
  requireSquare("a semidefinite constraint", grid.shape);
  const fault = findAsymmetry(grid);
  if (fault) {
    const [i, j] = fault;
    throw new InputError(
      `a semidefinite constraint needs a symmetric matrix, but entries (${i}, ${j}) and (${j}, ${i}) differ`,
    );
  }
  return new Constraint({ kind: "psd", ...grid });
}

export function cone(kind: "second_order" | "rotated", entries: readonly Affine[]): Constraint<number[]> {
  return new Constraint({ kind, shape: [entries.length], entries });
}

export function requireSquare(what: string, shape: Shape): void {
  if (shape[0] !== shape[1])
    throw new InputError(`${what} needs a square matrix, not ${describeShape(shape)}`);
}
