import { vector } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import { type ConicProblem, type SparseColumns, sparse } from "@sdproj/model";
import { hull } from "./dimension.js";
import { saddleSystem } from "./null-space.js";
import type { OptimalSet } from "./restrict.js";
import { RowSelection, usedRows } from "./rows.js";
import { IMMOBILE, RANK_LEVELS, ZERO } from "./tolerances.js";

/** Two directions in the set's affine hull, of no special kind, so that what can move does so along one of them. */
export function genericDirections(set: OptimalSet, backend: Backend): Float64Array[] {
  const kkt = saddleSystem(hull(set), backend);
  try {
    const [d] = RANK_LEVELS;
    kkt.factor(d);
    return [Math.SQRT2, Math.E].map((frequency) => {
      let direction = kkt.rhs.x.map((_, j) => Math.sin(frequency * (j + 1) ** 2));
      // Each solve shrinks the part along a singular value s by d^2 / (s^2 + d^2), and keeps the null space.
      for (let pass = 0; pass < 3; pass++) {
        vector.combine(kkt.rhs.x, d, direction, 0, direction);
        kkt.solve(Infinity);
        direction = kkt.solution.x.slice();
      }
      return direction;
    });
  } finally {
    kkt.release();
  }
}

/** Whether each column's form changes along some direction. */
export function canMove(forms: SparseColumns, directions: readonly Float64Array[]): boolean[] {
  const valuesAt = (M: SparseColumns, v: Float64Array) =>
    sparse.addTransposedProduct(new Float64Array(sparse.columnCount(M)), M, v);
  const changes = directions.map((direction) => valuesAt(forms, direction));
  const sizes = valuesAt(
    sparse.absolute(forms),
    directions[0].map(() => 1),
  );
  return Array.from(sizes, (size, k) => changes.some((change) => !(Math.abs(change[k]) <= IMMOBILE * size)));
}

/**
 * The moves from x that stay in the set, on its movable variables alone, which leaves few rows too. The
 * equations then hold exactly at no move. `columnOf` has each variable's new column, or -1.
 */
export function movesFrom(
  set: OptimalSet,
  x: Float64Array,
  isMovable: readonly boolean[],
): Pick<ConicProblem, "A" | "b" | "cones"> & { columnOf: Int32Array } {
  const { A, b, cones, equations } = set;
  const columnOf = new Int32Array(sparse.columnCount(A));
  const origin = withFaceCoordinates(set, x);
  let columns = 0;
  const entries = new sparse.Triplets();
  for (let j = 0; j < columnOf.length; j++) {
    columnOf[j] = (isMovable[j] ?? true) ? columns++ : -1;
    if (columnOf[j] >= 0)
      for (let p = A.start[j]; p < A.start[j + 1]; p++) entries.add(A.index[p], columnOf[j], A.value[p]);
  }
  const movable = entries.toColumns(b.length, columns);
  const rows = new RowSelection(cones, usedRows(movable, b.length));
  const values = sparse.addProduct(new Float64Array(b.length), A, origin);
  const terms = sparse.addProduct(vector.absolute(b), sparse.absolute(A), vector.absolute(origin));
  const slacks = b.map((bound, i) =>
    i < equations || Math.abs(bound - values[i]) <= ZERO * terms[i] ? 0 : bound - values[i],
  );
  return { A: rows.ofMatrix(movable), b: rows.ofVector(slacks), cones: rows.cones, columnOf };
}

/** x, followed by the coordinates of its slacks in the faces' bases, whose columns are orthogonal. */
function withFaceCoordinates({ A, b, equations }: OptimalSet, x: Float64Array): Float64Array {
  const point = new Float64Array(sparse.columnCount(A));
  point.set(x);
  const values = sparse.addProduct(new Float64Array(b.length), A, point);
  for (let j = x.length; j < point.length; j++) {
    let squares = 0;
    for (let p = A.start[j]; p < A.start[j + 1] && A.index[p] < equations; p++) {
      point[j] += A.value[p] * (b[A.index[p]] - values[A.index[p]]);
      squares += A.value[p] ** 2;
    }
    point[j] /= squares;
  }
  return point;
}
