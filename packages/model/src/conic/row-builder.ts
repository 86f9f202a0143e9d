import type { AffineForm } from "../program/program.js";
import { type ConeSpec, coneRows } from "./conic.js";
import { Triplets } from "./sparse.js";
import type { VariableLayout } from "./variable-layout.js";

/** Builds the slacks s = b - Ax, row by row, and the map that takes their multipliers to the program's duals. */
export class RowBuilder {
  readonly A: Triplets;
  readonly b: number[] = [];
  readonly cones: ConeSpec[] = [];
  readonly dualMap = new Triplets();
  columns: number;

  constructor(
    private readonly layout: VariableLayout,
    expectedEntries = 0,
  ) {
    this.A = new Triplets(expectedEntries);
    this.columns = layout.length;
  }

  /** Adds a cone's rows, all zero, and returns the first. */
  addCone(cone: ConeSpec): number {
    const first = this.b.length;
    for (let k = coneRows(cone); k > 0; k--) this.b.push(0);
    const last = this.cones.at(-1);
    if ((cone.kind === "zero" || cone.kind === "nonnegative") && last?.kind === cone.kind)
      this.cones[this.cones.length - 1] = { kind: cone.kind, size: last.size + cone.size };
    else this.cones.push(cone);
    return first;
  }

  /** Adds a free variable that the program does not have, and returns its column. */
  addVariable(): number {
    return this.columns++;
  }

  /** Adds `factor` times a variable to a row's slack. */
  addColumn(row: number, column: number, factor = 1): void {
    this.A.add(row, column, -factor);
  }

  /** Adds `factor` times a form to a row's slack. */
  addForm(row: number, form: AffineForm, factor: number): void {
    this.b[row] += factor * (form.constant ?? 0);
    this.layout.forTerms(form, (column, value) => this.A.add(row, column, -factor * value));
  }

  /** As `addForm`, for the form whose dual has this place among all the duals. */
  addFormWithDual(row: number, form: AffineForm, place: number, factor = 1): void {
    this.addForm(row, form, factor);
    this.dualMap.add(place, row, factor);
  }
}
