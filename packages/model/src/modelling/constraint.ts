import { requireCurvature } from "./graph/dcp.js";
import { type Fold, forCells } from "./graph/fold.js";
import { added, negated } from "./graph/maps.js";
import type { Node } from "./graph/node.js";
import { type Limits, limitAt, type Requirement } from "./graph/requirement.js";
import { nest, type Value } from "./graph/shape.js";
import { MINUS, PLUS, ZERO } from "./graph/sign.js";
import { findAsymmetry } from "./graph/symmetry.js";
import { describe, describeValue, logAsText } from "./graph/text.js";
import type { Numbers } from "./read-numbers.js";

/** The target and weight of an expression or a dual, as `near` gives them. */
export interface ModelTarget {
  readonly subject: object;
  readonly value: unknown;
  readonly weight: unknown;
}

/** What a constraint asks of a program, and how to read the answer. */
export interface Condition {
  readonly requirements: readonly Requirement[];
  readonly text: () => string;
  readonly slack: (valuesOf: (node: Node) => Float64Array) => unknown;
  /** Combines all entries of each requirement's dual. By default there is one, shaped as its node. */
  readonly dual?: (duals: readonly Float64Array[]) => unknown;
}

/** A condition on a model's variables, whose dual is a V. It counts once `Model.constrain` has it. */
export class Constraint<V = Value> {
  static {
    logAsText(Constraint);
  }

  /** @internal */
  readonly condition: Condition;

  /** @internal */
  constructor(condition: Condition) {
    this.condition = condition;
  }

  /** Asks a projection for the dual nearest to this value. The weight multiplies the squared distance. */
  near(dual: Numbers<V>, weight = 1): ModelTarget {
    return { subject: this, value: dual, weight };
  }

  toString(): string {
    return this.condition.text();
  }
}

const [NOUGHT, NO_LOWER, NO_UPPER] = [[0], [-Infinity], [Infinity]];

/** Throws unless the rules make `low <= high` a convex set. */
export function requireOrdered(low: Node, high: Node): void {
  requireCurvature(low, PLUS, "but the smaller side of an inequality must be convex");
  requireCurvature(high, MINUS, "but the larger side of an inequality must be concave");
}

export function comparison(a: Node, relation: "==" | "<=" | ">=", b: Node): Condition {
  const node = added("compare", a, -1, b);
  if (relation === "<=") requireOrdered(a, b);
  else if (relation === ">=") requireOrdered(b, a);
  else
    for (const side of [a, b]) requireCurvature(side, ZERO, "but both sides of an equality must be affine");
  const [lower, upper] = [relation === "<=" ? NO_LOWER : NOUGHT, relation === ">=" ? NO_UPPER : NOUGHT];
  return bounded(node, lower, upper, () => `${describe(a)} ${relation} ${describe(b)}`);
}

export function interval(node: Node, lower: Float64Array, upper: Float64Array): Condition {
  if (lower.some(Number.isFinite)) requireCurvature(node, MINUS, "so it cannot have a lower bound");
  if (upper.some(Number.isFinite)) requireCurvature(node, PLUS, "so it cannot have an upper bound");
  const write = (limits: Float64Array): string =>
    describeValue(limits.every((limit) => limit === limits[0]) ? limits[0] : nest(limits, node.shape));
  return bounded(node, lower, upper, () => `${write(lower)} <= ${describe(node)} <= ${write(upper)}`);
}

function bounded(node: Node, lower: Limits, upper: Limits, text: () => string): Condition {
  return {
    requirements: [{ kind: "linear", node, lower, upper, fold: foldOf(node, 1, lower, upper) }],
    text,
    slack: (valuesOf) => {
      const room = (value: number, at: number): number =>
        0 + Math.min(value - limitAt(lower, at), limitAt(upper, at) - value);
      return nest(valuesOf(node).map(room), node.shape);
    },
  };
}

/** The fold, if rows for mirror entries would repeat each other whatever the parameters are, and otherwise 0. */
export function foldOf(node: Node, fold: 1 | -1, lower: Limits = NOUGHT, upper: Limits = NOUGHT): Fold {
  const { shape } = node;
  if (shape.length !== 2 || shape[0] !== shape[1] || node.hasParameters) return 0;
  let isMirrored = true;
  forCells(shape, fold, (_, at, mirror) => {
    isMirrored &&=
      limitAt(lower, at) === limitAt(lower, mirror) && limitAt(upper, at) === limitAt(upper, mirror);
  });
  return isMirrored && !findAsymmetry(node, fold) ? fold : 0;
}

/** The node is zero. */
export function vanishing(node: Node, fold: Fold = 0): Requirement {
  return { kind: "linear", node, lower: NOUGHT, upper: NOUGHT, fold };
}

/** The matrix that `a >> b` or `a << b` asks to be psd. */
export function excess(a: Node, relation: ">>" | "<<", b: Node): Node {
  for (const side of [a, b]) requireCurvature(side, ZERO, "but a semidefinite constraint must be affine");
  const difference = added("compare", a, -1, b);
  return relation === ">>" ? difference : negated(difference);
}
