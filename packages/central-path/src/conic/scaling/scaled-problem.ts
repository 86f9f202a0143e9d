import { vector } from "@sdproj/kkt";
import { type ConeSpec, type ConicPoint, type ConicProblem, type SparseColumns, sparse } from "@sdproj/model";
import { equilibrate, type Scaling } from "./equilibrate.js";
import { largestEntries } from "./matrix-scaling.js";
import { RowGroups } from "./row-groups.js";

/** A conic problem in the units that the loop works in: E A D, E b, c D P D and c D q. */
export class ScaledProblem {
  /** Both triangles. */
  readonly P: SparseColumns;
  readonly q: Float64Array;
  readonly A: SparseColumns;
  readonly b: Float64Array;
  readonly cones: readonly ConeSpec[];
  readonly groups: RowGroups;
  readonly scaling: Scaling;
  /** What the residual of a row, or of a column, is measured against when its terms all vanish. */
  readonly floors: { readonly rows: Float64Array; readonly columns: Float64Array };
  /** On the regularized path, the equations are (P + diag(x)) x + q + A'z = 0 and Ax + s - diag(z) z = b. */
  readonly pulls?: { readonly x: Float64Array; readonly z: Float64Array };

  /** With a `guess` at the solution, the units are those in which it is of size 1. */
  constructor(
    readonly original: ConicProblem,
    guess?: ConicPoint,
  ) {
    const { q, A, b, cones } = original;
    const P = original.P ? sparse.mirrored(original.P) : sparse.empty(q.length);
    this.cones = cones;
    this.groups = new RowGroups(cones, b.length);
    this.scaling = equilibrate({ P, q, A, b }, this.groups, guess);
    const { columns, rows, costs } = this.scaling;
    const gradientUnits = vector.times(columns, costs.columns);
    this.P = sparse.scaled(P, gradientUnits, columns);
    this.q = vector.times(q, gradientUnits);
    this.A = sparse.scaled(A, rows, columns);
    this.b = vector.times(b, rows);
    // The least of 1 in these units, 1 in the original ones, and the largest original coefficient.
    const largest = largestEntries(A, new Float64Array(q.length).fill(1), new Float64Array(b.length).fill(1));
    const floor = (unit: number, entry: number) => Math.min(1, unit * Math.min(1, entry || 1));
    this.floors = {
      rows: this.groups.shareLargest(largest.rows).map((entry, i) => floor(rows[i], entry)),
      columns: largest.columns.map((entry, j) => floor(gradientUnits[j], entry)),
    };
  }

  /** A point in the original units. */
  unscale({ x, s, z }: ConicPoint): ConicPoint {
    const { columns, rows, costs } = this.scaling;
    return {
      x: vector.times(x, columns),
      s: vector.over(s, rows),
      z: vector.over(vector.times(z, rows), costs.rows),
    };
  }

  scale({ x, s, z }: ConicPoint): ConicPoint {
    const { columns, rows, costs } = this.scaling;
    return {
      x: vector.over(x, columns),
      s: vector.times(s, rows),
      z: vector.over(vector.times(z, costs.rows), rows),
    };
  }
}
