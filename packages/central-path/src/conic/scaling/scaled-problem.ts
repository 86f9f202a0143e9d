import { type Backend, Workspace } from "@sdproj/linalg";
import { type ConeSpec, type ConicPoint, type ConicProblem, type SparseColumns, sparse } from "@sdproj/model";
import { KERNELS } from "../../kernel-module.js";
import { equilibrate, type Scaling } from "./equilibrate.js";
import { RowGroups } from "./row-groups.js";

type Operation = "product" | "quotient";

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
  /** The factors that take the gradient to these units. */
  readonly gradientUnits: Float64Array;
  /** On the regularized path, the equations are (P + diag(x)) x + q + A'z = 0 and Ax + s - diag(z) z = b. */
  readonly pulls?: { readonly x: Float64Array; readonly z: Float64Array };

  /** With a `guess` at the solution, the units are those in which it is of size 1. */
  constructor(
    readonly original: ConicProblem,
    guess?: ConicPoint,
    private readonly backend?: Backend,
  ) {
    const n = original.q.length;
    const m = original.b.length;
    this.cones = original.cones;
    this.groups = new RowGroups(original.cones, m);
    const space = new Workspace(backend);
    try {
      const kernels = space.kernels(KERNELS);
      const P = original.P
        ? mirrored(space.inputColumns(original.P), space)
        : space.inputColumns(sparse.empty(n));
      const A = space.inputColumns(original.A);
      const q = space.inputDoubles(original.q);
      const b = space.inputDoubles(original.b);
      const bounds = space.inputIntegers(this.groups.bounds);
      const isInequality = space.inputBytes(this.groups.isInequality);
      const isGrouped = space.inputBytes(this.groups.isGrouped);
      const ones = space.doubles(Math.max(n, m));
      kernels.fill(ones.length, ones, 1);
      const inColumns = space.doubles(n);
      const coefficients = space.doubles(m);
      kernels.largestEntries(n, m, A.start, A.index, A.value, ones, ones, inColumns, coefficients);
      const data = { P, q, A, b, bounds, isInequality, isGrouped, coefficients };
      const { columns, rows, parts, costs } = equilibrate(data, space, guess);
      this.scaling = {
        columns: columns.slice(),
        rows: rows.slice(),
        parts: parts.slice(),
        costs: { columns: costs.columns.slice(), rows: costs.rows.slice() },
      };

      const scratch = space.doubles(Math.max(n, m, A.index.length, P.index.length));
      const times = (a: Float64Array, factors: Float64Array): Float64Array => {
        kernels.product(a.length, scratch, a, factors);
        return scratch.slice(0, a.length);
      };
      const scaled = ({ start, index, value }: SparseColumns, left: Float64Array): Float64Array => {
        kernels.scaleEntries(n, start, index, value, left, columns, scratch);
        return scratch.slice(0, index.length);
      };
      this.gradientUnits = times(columns, costs.columns);
      const gradientUnits = space.inputDoubles(this.gradientUnits);
      this.P = { start: P.start.slice(), index: P.index.slice(), value: scaled(P, gradientUnits) };
      this.q = times(q, gradientUnits);
      this.A = { start: original.A.start, index: original.A.index, value: scaled(A, rows) };
      this.b = times(b, rows);
      kernels.shareLargest(bounds.length, bounds, coefficients);
      kernels.floors(m, rows, coefficients);
      kernels.floors(n, gradientUnits, inColumns);
      this.floors = { rows: coefficients.slice(), columns: inColumns.slice() };
    } finally {
      space.release();
    }
  }

  /** A point in the original units. */
  unscale(point: ConicPoint): ConicPoint {
    return this.convert(point, "product", "quotient");
  }

  scale(point: ConicPoint): ConicPoint {
    return this.convert(point, "quotient", "product");
  }

  private convert({ x, s, z }: ConicPoint, along: Operation, against: Operation): ConicPoint {
    const { columns, rows, costs } = this.scaling;
    const space = new Workspace(this.backend);
    const apply = (operation: Operation, v: Float64Array, factors: Float64Array): Float64Array => {
      const out = space.doubles(v.length);
      space.kernels(KERNELS)[operation](v.length, out, space.inputDoubles(v), space.inputDoubles(factors));
      return out;
    };
    try {
      return {
        x: apply(along, x, columns).slice(),
        s: apply(against, s, rows).slice(),
        z: apply(against, apply(along, z, rows), costs.rows).slice(),
      };
    } finally {
      space.release();
    }
  }
}

function mirrored(upper: SparseColumns, space: Workspace): SparseColumns {
  const n = upper.start.length - 1;
  const start = space.integers(n + 2);
  const index = space.integers(2 * upper.index.length);
  const value = space.doubles(index.length);
  space.kernels(KERNELS).mirror(n, upper.start, upper.index, upper.value, start, index, value);
  return {
    start: start.subarray(0, n + 1),
    index: index.subarray(0, start[n]),
    value: value.subarray(0, start[n]),
  };
}
