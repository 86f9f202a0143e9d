import { InputError } from "../../input-error.js";
import { Scalar } from "../expression.js";
import { tableOf } from "../graph/evaluate.js";
import { negated } from "../graph/maps.js";
import { type Atom, constant, type Graph, Node, once } from "../graph/node.js";
import { normNode } from "../graph/norm.js";
import { innerProduct, matrixProduct } from "../graph/products.js";
import { describeShape, isSameShape, SCALAR } from "../graph/shape.js";
import { EITHER, MINUS, PLUS, signTimes } from "../graph/sign.js";
import type { Table } from "../graph/table.js";
import { describe } from "../graph/text.js";
import { type MatrixLike, toNode, type VectorLike } from "../operand.js";
import { matrixRoot, requireSymmetricTable } from "./matrix-root.js";

/**
 * x'Px for a constant symmetric P: convex if P is positive semidefinite, and concave if -P is. A P with parameters
 * must stay positive semidefinite. For a constant x, P may hold variables.
 */
export function quadForm(x: VectorLike, P: MatrixLike): Scalar {
  const vector = toNode(x);
  const matrix = toNode(P, [vector.size, vector.size]);
  if (vector.shape.length !== 1 || !isSameShape(matrix.shape, [vector.size, vector.size]))
    throw new InputError(
      `quadForm cannot pair ${describeShape(vector.shape)} with ${describeShape(matrix.shape)}`,
    );
  if (vector.isConstant || !matrix.isConstant)
    return new Scalar(innerProduct(vector, matrixProduct(matrix, vector)));
  const { sign, checked, root } = matrix.hasParameters ? changing(matrix) : fixed(matrix);
  const graph = once((): Graph => {
    const squares = normNode(matrixProduct(root(), vector), true, "quadForm");
    return { result: sign === PLUS ? squares : negated(squares), unknowns: [], requirements: [] };
  });
  const atom: Atom = {
    kind: "atom",
    name: "quadForm",
    curvature: sign,
    value,
    graph,
    quadratic: { P: checked },
  };
  const slope = signTimes(matrix.sign, vector.sign) || PLUS;
  return new Scalar(new Node(SCALAR, atom, "quadForm($*)", [vector, matrix], [slope, EITHER]).withSign(sign));
}

function value([{ values: x }, P]: readonly Table[]): Float64Array {
  let sum = 0;
  P.forNonzeros((i, j, entry) => {
    sum += entry * x[i] * x[j];
  });
  return Float64Array.of(sum);
}

interface Factored {
  readonly sign: number;
  /** The matrix, as a node whose evaluation fails if it is not semidefinite. */
  readonly checked: Node;
  readonly root: () => Node;
}

function fixed(matrix: Node): Factored {
  const P = tableOf(matrix);
  requireSymmetricTable("quadForm", P);
  const convex = matrixRoot(P, 1);
  const root = convex ?? matrixRoot(P, -1);
  if (!root)
    throw new InputError(
      `quadForm needs a positive or negative semidefinite matrix, but ${describe(matrix)} is indefinite`,
    );
  return { sign: convex ? PLUS : MINUS, checked: matrix, root: () => constant(root()) };
}

function changing(matrix: Node): Factored {
  // A parameter keeps its array until it is set, so the factor of the last one seen serves until then.
  let last: { values: Float64Array; root: () => Table } | undefined;
  const rootOf = (P: Table): (() => Table) => {
    if (last?.values === P.values) return last.root;
    requireSymmetricTable("quadForm", P);
    const root = matrixRoot(P, 1);
    if (!root)
      throw new InputError(`quadForm needs ${describe(matrix)} to be positive semidefinite, but it is not`);
    last = { values: P.values, root };
    return root;
  };
  const derived = (compute: (P: Table) => Float64Array): Node => {
    const graph = (): never => {
      throw new Error("a constant has no graph");
    };
    const atom: Atom = { kind: "atom", name: "quadForm", curvature: PLUS, value: ([P]) => compute(P), graph };
    return new Node(matrix.shape, atom, "$0", [matrix], [EITHER]).withSign(EITHER);
  };
  const root = derived((P) => {
    // A square factor keeps the model's shape whatever the rank. Only a large dominant P has a taller one.
    const R = rootOf(P)();
    if (R.shape[0] > P.shape[0])
      throw new InputError(
        `${describe(matrix)} is too large to factor: make its factor the parameter, in sumSquares`,
      );
    const padded = new Float64Array(matrix.size);
    padded.set(R.values);
    return padded;
  });
  return { sign: PLUS, checked: derived((P) => rootOf(P) && P.values), root: () => root };
}
