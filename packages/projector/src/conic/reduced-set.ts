import { vector } from "@sdproj/kkt";
import { type ConicPoint, type ConicProblem, type SparseColumns, sparse } from "@sdproj/model";
import type { OptimalSet } from "./restrict.js";
import { RowSelection, usedRows } from "./rows.js";
import { LONGEST_SUBSTITUTE, WEAK_ROW } from "./tolerances.js";

/**
 * A set without each variable that one equation gives outright: as a number, or from the coordinates in a face. Most
 * variables are such, being on a bound or the entries of a cone. The set's own variables are `basis` y + `origin`.
 */
export class ReducedSet {
  readonly constraints: Pick<ConicProblem, "A" | "b" | "cones">;
  readonly basis: SparseColumns;
  readonly origin: Float64Array;
  /** The set's uncertainty, in b and in the origin. */
  readonly uncertainty: { readonly b: Float64Array; readonly origin: Float64Array };
  /** The largest relative violation among the rows that no variable is left in. */
  readonly error: number = 0;
  readonly rows: RowSelection;
  /** For each variable, the entry of A that gives it, or -1. */
  private readonly pivots: Int32Array;

  constructor(readonly set: OptimalSet) {
    const { A, b, equations } = set;
    const byRow = sparse.transpose(A, b.length);
    this.pivots = findPivots(set, byRow);
    let basis = this.substitution(byRow);
    let product = sparse.product(A, b.length, basis);
    if (this.spareWeakRows(byRow, product)) {
      basis = this.substitution(byRow);
      product = sparse.product(A, b.length, basis);
    }
    this.basis = basis;
    const isUsed = usedRows(product, b.length);
    for (const p of this.pivots) if (p >= 0) isUsed[A.index[p]] = 0;
    this.rows = new RowSelection(set.cones, isUsed);

    const [origin, rest] = this.substitute(b);
    const [shift, change] = this.substitute(set.uncertainty);
    this.origin = origin;
    this.uncertainty = { b: this.rows.ofVector(change), origin: shift };
    this.constraints = {
      A: this.rows.ofMatrix(product),
      b: this.rows.ofVector(rest),
      cones: this.rows.cones,
    };
    const terms = sparse.addProduct(vector.absolute(b), sparse.absolute(A), vector.absolute(origin));
    for (let i = 0; i < b.length; i++) {
      const violation = i < equations ? Math.abs(rest[i]) : -rest[i];
      if (this.rows.rowOf[i] < 0) this.error = Math.max(this.error, violation / (1 + terms[i]));
    }
  }

  /** The set's own variables. */
  variables(y: Float64Array, origin = this.origin): Float64Array {
    return sparse.addProduct(origin.slice(), this.basis, y);
  }

  /** The multipliers of all the set's rows, given the objective's gradient in the set's own variables. */
  multipliers({ z }: ConicPoint, gradient: Float64Array): Float64Array {
    const { A } = this.set;
    const whole = this.rows.spread(z);
    const forces = sparse.addTransposedProduct(gradient.slice(), A, whole);
    for (let j = 0; j < this.pivots.length; j++) {
      const p = this.pivots[j];
      if (p >= 0) whole[A.index[p]] = -forces[j] / A.value[p];
    }
    return whole;
  }

  /** The origin for this right-hand side, and what it leaves of it. */
  private substitute(b: Float64Array): [origin: Float64Array, rest: Float64Array] {
    const { A } = this.set;
    const origin = new Float64Array(this.pivots.length);
    for (let j = 0; j < origin.length; j++) {
      const p = this.pivots[j];
      if (p >= 0) origin[j] = 0 + b[A.index[p]] / A.value[p];
    }
    const rest = sparse.addProduct(new Float64Array(b.length), A, origin);
    return [origin, vector.combine(rest, 1, b, -1, rest)];
  }

  private substitution({ start, index, value }: SparseColumns): SparseColumns {
    const { pivots, set } = this;
    const columnOf = new Int32Array(pivots.length);
    let columns = 0;
    for (let j = 0; j < pivots.length; j++) if (pivots[j] < 0) columnOf[j] = columns++;
    const entries = new sparse.Triplets(pivots.length);
    for (let j = 0; j < pivots.length; j++) {
      if (pivots[j] < 0) entries.add(j, columnOf[j], 1);
      else {
        const i = set.A.index[pivots[j]];
        for (let p = start[i] + 1; p < start[i + 1]; p++)
          entries.add(j, columnOf[index[p]], -value[p] / value[start[i]]);
      }
    }
    return entries.toColumns(pivots.length, columns);
  }

  /**
   * Of a row that is orthogonal to a face, only the face's error would be left, and scaling would make an equation of
   * it. So such a row keeps its variables. Returns whether there was one.
   */
  private spareWeakRows({ start, index, value }: SparseColumns, product: SparseColumns): boolean {
    const { pivots, set } = this;
    const largest = new Float64Array(set.b.length);
    for (let p = 0; p < product.index.length; p++)
      largest[product.index[p]] = Math.max(largest[product.index[p]], Math.abs(product.value[p]));
    for (const p of pivots) if (p >= 0) largest[set.A.index[p]] = Infinity;
    let isAny = false;
    for (let i = 0; i < largest.length; i++) {
      for (let p = start[i]; p < start[i + 1] && largest[i] > 0; p++) {
        if (pivots[index[p]] < 0 || largest[i] > WEAK_ROW * Math.abs(value[p])) continue;
        pivots[index[p]] = -1;
        isAny = true;
      }
    }
    return isAny;
  }
}

function findPivots(
  { A, equations, firstCoordinate }: OptimalSet,
  { start, index }: SparseColumns,
): Int32Array {
  const pivots = new Int32Array(sparse.columnCount(A)).fill(-1);
  for (let j = 0; j < firstCoordinate; j++) {
    let shortest = LONGEST_SUBSTITUTE + 1;
    for (let p = A.start[j]; p < A.start[j + 1] && A.index[p] < equations; p++) {
      const first = start[A.index[p]];
      const others = start[A.index[p] + 1] - first - 1;
      if (others >= shortest || (others > 0 && index[first + 1] < firstCoordinate)) continue;
      shortest = others;
      pivots[j] = p;
    }
  }
  return pivots;
}
