import { cellCount, type Fold } from "./fold.js";
import type { Node } from "./node.js";

export type ConeKind = "second_order" | "rotated" | "exponential" | "power";

/** One number for all entries, or one for each. */
export type Limits = ArrayLike<number>;

/** A condition on the entries of a node, in which each atom stands for its graph. */
export type Requirement =
  | {
      readonly kind: "linear";
      readonly node: Node;
      readonly lower: Limits;
      readonly upper: Limits;
      readonly fold: Fold;
    }
  | { readonly kind: "psd"; readonly node: Node }
  /** A vector lies in the cone, or each row of a matrix does. */
  | { readonly kind: ConeKind; readonly node: Node; readonly exponents?: readonly number[] };

export function limitAt(limits: Limits, at: number): number {
  return limits[limits.length === 1 ? 0 : at];
}

/** How many constraints of a program it takes. */
export function rowCount(requirement: Requirement): number {
  const { shape } = requirement.node;
  if (requirement.kind === "linear") return cellCount(shape, requirement.fold);
  return requirement.kind !== "psd" && shape.length === 2 ? shape[0] : 1;
}
