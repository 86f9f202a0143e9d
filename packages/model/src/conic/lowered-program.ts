import type { Balance } from "../program/balance.js";
import { forForms } from "../program/evaluate.js";
import { scalarCount } from "../program/packed-terms.js";
import type { AffineForm, Bounds, Program, ProgramDuals } from "../program/program.js";
import { dualLength, senseSign, triangleLength } from "../program/shape.js";
import type { ConicProblem, SparseColumns } from "./conic.js";
import { lowerCone } from "./lower-cones.js";
import { RowBuilder } from "./row-builder.js";
import { addProduct, Triplets } from "./sparse.js";
import { VariableLayout } from "./variable-layout.js";

/** A valid program as a conic problem, with the way back. */
export class LoweredProgram {
  readonly problem: ConicProblem;
  readonly layout: VariableLayout;
  /** Takes z to all the constraints' duals, one after another, with the signs of a minimization. */
  readonly dualMap: SparseColumns;
  /** Where each constraint's dual begins, and where the last ends. */
  private readonly places: Int32Array;

  constructor(
    readonly program: Program,
    balance?: Balance,
  ) {
    const { constraints, matrices } = program;
    this.layout = new VariableLayout(program);
    this.places = new Int32Array(constraints.length + 1);
    for (let k = 0; k < constraints.length; k++)
      this.places[k + 1] = this.places[k] + dualLength(constraints[k]);

    let entries = this.layout.length;
    const count = (form: AffineForm): void => {
      entries += scalarCount(form);
    };
    for (const constraint of constraints) forForms(constraint, count);
    const rows = new RowBuilder(this.layout, entries);
    this.addLinearRows(rows, "zero");
    this.addLinearRows(rows, "nonnegative");
    for (const [k, { size }] of matrices.entries()) {
      const first = rows.addCone({ kind: "psd", order: size });
      for (let i = 0; i < triangleLength(size); i++) rows.addColumn(first + i, this.layout.starts[k] + i);
    }
    for (let k = 0; k < constraints.length; k++) {
      const constraint = constraints[k];
      if (constraint.kind !== "linear") lowerCone(rows, constraint, this.places[k], balance?.get(k) ?? 1);
    }

    const [n, m, sign] = [rows.columns, rows.b.length, senseSign(program)];
    const P = new Triplets();
    for (const [i, j, value] of program.quadratic ?? []) P.add(Math.min(i, j), Math.max(i, j), sign * value);
    this.dualMap = rows.dualMap.toColumns(this.dualLength, m);
    this.problem = {
      ...(program.quadratic?.length ? { P: P.toColumns(n, n) } : {}),
      q: this.gradient(program.objective, n, sign),
      constant: sign * (program.objective.constant ?? 0),
      A: rows.A.toColumns(m, n),
      b: Float64Array.from(rows.b),
      cones: rows.cones,
    };
  }

  get dualLength(): number {
    return this.places[this.places.length - 1];
  }

  /** A form's coefficients, times `factor`, on the problem's n variables. */
  gradient(form: AffineForm, n: number, factor = 1): Float64Array {
    const out = new Float64Array(n);
    this.layout.forTerms(form, (column, value) => {
      out[column] += factor * value;
    });
    return out;
  }

  /** The constraints' duals. Linear ones are multiplied by `sign`. */
  duals(z: Float64Array, sign: 1 | -1): ProgramDuals {
    const all = addProduct(new Float64Array(this.dualLength), this.dualMap, z);
    return this.program.constraints.map(({ kind }, k) => {
      if (kind === "linear") all[this.places[k]] = 0 + sign * all[this.places[k]];
      return all.subarray(this.places[k], this.places[k + 1]);
    });
  }

  /** One number for each entry of the duals, laid out as `dualMap`'s rows. */
  spreadDuals(numberAt: (constraint: number, entry: number) => number): Float64Array {
    const all = new Float64Array(this.dualLength);
    for (let k = 0, at = 0; k < this.program.constraints.length; k++) {
      for (; at < this.places[k + 1]; at++) all[at] = numberAt(k, at - this.places[k]);
    }
    return all;
  }

  /** The equalities, or the inequalities, among the linear constraints and the bounds. */
  private addLinearRows(rows: RowBuilder, kind: "zero" | "nonnegative"): void {
    const cone = { kind, size: 1 };
    const forSides = (
      { lower = -Infinity, upper = Infinity }: Bounds,
      add: (row: number, sign: number) => void,
    ) => {
      if ((lower === upper) !== (kind === "zero")) return;
      const addSide = (bound: number, sign: number): void => {
        const row = rows.addCone(cone);
        rows.b[row] = -sign * bound;
        add(row, sign);
      };
      if (lower > -Infinity) addSide(lower, 1);
      if (upper < Infinity && upper !== lower) addSide(upper, -1);
    };
    this.program.constraints.forEach((constraint, k) => {
      if (constraint.kind !== "linear") return;
      forSides(constraint, (row, sign) => rows.addFormWithDual(row, constraint.form, this.places[k], sign));
    });
    this.program.scalars.forEach((scalar, j) => {
      forSides(scalar, (row, sign) => rows.addColumn(row, j, sign));
    });
  }
}
