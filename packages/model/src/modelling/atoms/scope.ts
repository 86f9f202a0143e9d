import { requireList, requireSize } from "../../checks.js";
import { InputError } from "../../input-error.js";
import { requireChoice } from "../../validate.js";
import { Constraint } from "../constraint.js";
import { Matrix, Scalar, Vector } from "../expression.js";
import { requireCurvature } from "../graph/dcp.js";
import { cellCount, unfolded } from "../graph/fold.js";
import { broadcast } from "../graph/maps.js";
import { auxiliary, type Graph, linear, type Node } from "../graph/node.js";
import type { ConeKind, Requirement } from "../graph/requirement.js";
import { broadcastShape, SCALAR, type Shape } from "../graph/shape.js";
import { EITHER, ZERO } from "../graph/sign.js";
import { type ScalarLike, toNode, type VectorLike } from "../operand.js";

const CONES = ["second_order", "rotated", "exponential", "power"];

/** Where an atom's graph puts its own variables and constraints. The variables carry no weight and add no dimension. */
export class AtomScope {
  private readonly unknowns: { node: Node; lower?: number }[] = [];
  private readonly requirements: Requirement[] = [];

  scalar(lower?: number): Scalar {
    return new Scalar(this.declare(SCALAR, lower));
  }

  vector(length: number, lower?: number): Vector {
    return new Vector(this.declare([length], lower));
  }

  symmetric(size: number): Matrix {
    requireSize("the size of an atom's variable", size);
    return new Matrix(unfolded(this.declare([cellCount([size, size], 1)]), size, 1));
  }

  constrain(constraint: Constraint<unknown>): void {
    if (!(constraint instanceof Constraint)) throw new InputError("an atom's scope takes only constraints");
    this.requirements.push(...constraint.condition.requirements);
  }

  /**
   * One cone for each entry of the affine parts, where a scalar serves every cone. The kinds and the order of their
   * parts are those of a `Program`: an exponential cone has (t, s, r) with t >= s exp(r / s).
   */
  cones(kind: ConeKind, parts: readonly (ScalarLike | VectorLike)[], exponents?: readonly number[]): void {
    requireChoice("the kind of a cone", kind, CONES);
    requireList("the parts of a cone", parts);
    const given = parts.map((part) => toNode(part));
    const shape = given.reduce((all, part) => broadcastShape("pair", all, part.shape), SCALAR);
    for (const part of given) requireCurvature(part, ZERO, "but the parts of a cone must be affine");
    const args = given.map((part) => broadcast(part, shape));
    const node = linear([args[0].size, args.length], "[$*]", args, (at, emit) =>
      emit(args[at % args.length], Math.floor(at / args.length), 1),
    );
    this.requirements.push({ kind, node, exponents: exponents && [...exponents] });
  }

  /** @internal */
  close(result: Node): Graph {
    return { result, unknowns: this.unknowns, requirements: this.requirements };
  }

  private declare(shape: Shape, lower?: number): Node {
    for (const size of shape) requireSize("the size of an atom's variable", size);
    const node = auxiliary(shape, EITHER);
    this.unknowns.push({ node, lower });
    return node;
  }
}
