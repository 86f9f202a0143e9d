import { InputError } from "../../input-error.js";
import { type ComplexParts, embedded, isComplex, toParts } from "../complex.js";
import { Matrix, type Scalar, wrap } from "../expression.js";
import { selectMatrix } from "../graph/maps.js";
import { describeShape } from "../graph/shape.js";
import { requireHermitianNode, requireSymmetricNode } from "../graph/symmetry.js";
import { type MatrixLike, toNode, type VectorLike } from "../operand.js";
import { diag } from "../shapes.js";
import { blockMatrix } from "../stacking.js";
import { addUp, defineAtom, type MatrixAtom } from "./define.js";
import { eigenvalues, pivotedCholesky, singularValues } from "./dense.js";
import { log } from "./exponentials.js";

/** A function of the eigenvalues or the singular values of a real or complex matrix. */
export type Spectral = (X: MatrixLike | ComplexParts<MatrixLike>) => Scalar;

/** @param kind A "sum" over the spectrum counts each value twice in the real embedding of a complex matrix. */
function spectral(
  needs: "symmetric" | "any",
  kind: "sum" | "extreme",
  definition: Omit<MatrixAtom, "takes">,
): Spectral {
  const atom = defineAtom({ ...definition, takes: "matrices" });
  return (X) => {
    const node = isComplex(X) ? embedded(toParts(X)) : toNode(X);
    if (needs === "symmetric")
      (isComplex(X) ? requireHermitianNode : requireSymmetricNode)(definition.name, node);
    const value = atom(wrap(node));
    return isComplex(X) && kind === "sum" ? value.over(2) : value;
  };
}

/** The greatest eigenvalue of a symmetric or Hermitian matrix. */
export const lambdaMax: Spectral = spectral("symmetric", "extreme", {
  name: "lambdaMax",
  curvature: "convex",
  value: (X) => Math.max(...eigenvalues(X)),
  graph: (scope, X) => {
    const t = scope.scalar();
    scope.constrain(X.preceq(t));
    return t;
  },
});

/** The least eigenvalue of a symmetric or Hermitian matrix. */
export const lambdaMin: Spectral = spectral("symmetric", "extreme", {
  name: "lambdaMin",
  curvature: "concave",
  value: (X) => Math.min(...eigenvalues(X)),
  graph: (scope, X) => {
    const t = scope.scalar();
    scope.constrain(X.succeq(t));
    return t;
  },
});

/** [A, B; B', C] */
function bordered(A: Matrix | Scalar, B: Matrix, C: Matrix | Scalar): Matrix {
  return blockMatrix([
    [A, B],
    [B.transpose(), C],
  ]);
}

/** The greatest singular value. */
export const sigmaMax: Spectral = spectral("any", "extreme", {
  name: "sigmaMax",
  curvature: "convex",
  sign: "nonnegative",
  value: (X) => Math.max(...singularValues(X)),
  graph: (scope, X) => {
    const t = scope.scalar();
    scope.constrain(bordered(t, X, t).succeq());
    return t;
  },
});

/** The sum of the singular values. */
export const nuclearNorm: Spectral = spectral("any", "sum", {
  name: "nuclearNorm",
  curvature: "convex",
  sign: "nonnegative",
  value: (X) => addUp(singularValues(X)),
  graph: (scope, X) => {
    const [U, V] = [scope.symmetric(X.rows), scope.symmetric(X.cols)];
    scope.constrain(bordered(U, X, V).succeq());
    return U.trace().plus(V.trace()).over(2);
  },
});

/** The logarithm of the determinant of a positive definite matrix. */
export const logDet: Spectral = spectral("symmetric", "sum", {
  name: "logDet",
  curvature: "concave",
  value: (X) => {
    const factor = pivotedCholesky(X);
    if (factor?.rows.length !== X.length) return -Infinity;
    return 2 * addUp(factor.rows.map((row, k) => Math.log(row[factor.pivots[k]])));
  },
  graph: (scope, X) => {
    // X >= Z D^-1 Z' for a triangular Z with the diagonal D, so det X >= det D.
    const n = X.rows;
    const Z = new Matrix(
      selectMatrix(scope.symmetric(n).node, [n, n], "$0", (i, j) => (i >= j ? i * n + j : -1)),
    );
    scope.constrain(bordered(X, Z, diag(Z.diagonal())).succeq());
    return log(Z.diagonal()).sum();
  },
});

const fraction = defineAtom({
  name: "matrixFrac",
  takes: "matrices",
  curvature: "convex",
  sign: "nonnegative",
  value: (X, P) => {
    const factor = pivotedCholesky(P);
    if (factor?.rows.length !== P.length) return Infinity;
    const ofColumn = (col: number): number => {
      const rest = X.map((row) => row[col]);
      const squares = factor.rows.map((row, k) => {
        const y = rest[factor.pivots[k]] / row[factor.pivots[k]];
        for (let i = 0; i < rest.length; i++) rest[i] -= y * row[i];
        return y ** 2;
      });
      return addUp(squares);
    };
    return addUp(X[0].map((_, col) => ofColumn(col)));
  },
  graph: (scope, X, P) => {
    const T = scope.symmetric(X.cols);
    scope.constrain(bordered(P, X, T).succeq());
    return T.trace();
  },
});

/** x' P^-1 x, or for a matrix the trace of X' P^-1 X, where P is positive definite. */
export function matrixFrac(X: VectorLike | MatrixLike, P: MatrixLike): Scalar {
  const x = toNode(X);
  const matrix = toNode(P, [x.shape[0], x.shape[0]]);
  requireSymmetricNode("matrixFrac", matrix);
  if (x.shape[0] !== matrix.shape[0])
    throw new InputError(
      `matrixFrac cannot pair ${describeShape(x.shape)} with ${describeShape(matrix.shape)}`,
    );
  return fraction(wrap(x), wrap(matrix));
}
