import { InputError } from "@sdproj/model";
import { areMirrored } from "../symmetry.js";
import { quote } from "../text/decode.js";
import { findMatrix } from "./find-matrix.js";
import type { MatrixLayout } from "./matrix-layout.js";
import { cellAddress, type Rewrite, Sheet } from "./sheet.js";

/** In a packed upper triangle each row starts with its diagonal entry. */
type Shape = "full" | "lower" | "upper" | "packed upper";

/** The cells of a symmetric matrix in a sheet, by the matrix's own indices. */
export class MatrixSheet {
  readonly size: number;
  readonly labels?: string[];
  private readonly sheet: Sheet;
  private readonly layout: MatrixLayout;
  private readonly shape: Shape;

  constructor(text: string, rewrite?: Rewrite) {
    this.sheet = new Sheet(text, 2, rewrite);
    this.layout = findMatrix(this.sheet.rows);
    this.size = this.layout.rows.length;
    this.labels = this.layout.labels;
    this.shape = findShape(this.layout);
  }

  line(i: number): number {
    return this.layout.rows[i].line;
  }

  text(i: number, j: number): string {
    return this.layout.rows[i].cells[this.column(i, j)] ?? "";
  }

  number(i: number, j: number): number {
    return this.sheet.number(this.layout.rows[i], this.column(i, j), () => this.name(i, j));
  }

  error(i: number, j: number, message: string): InputError {
    return new InputError(`${this.name(i, j)} ${message}`, this.line(i));
  }

  /** All the rows, from `read` of each cell that the sheet gives. */
  symmetric(read: (i: number, j: number) => number): number[][] {
    const { size, shape } = this;
    // Reading first what the file holds keeps memory in proportion to its size.
    const given = this.layout.rows.map((_, i) => {
      const row: number[] = [];
      const end = shape === "lower" ? i + 1 : size;
      for (let j = shape.endsWith("upper") ? i : 0; j < end; j++) row.push(read(i, j));
      return row;
    });
    if (shape === "lower")
      return given.map((row, i) => given.map((other, j) => (j <= i ? row[j] : other[i])));
    if (shape !== "full")
      return given.map((row, i) => given.map((other, j) => (j >= i ? row[j - i] : other[i - j])));
    given.forEach((row, i) => {
      for (let j = 0; j < i; j++) {
        const mirror = given[j][i];
        if (!areMirrored(row[j], mirror, Math.sqrt(Math.abs(row[i] * given[j][j])))) {
          throw this.error(
            i,
            j,
            `is ${row[j]} but ${this.name(j, i)} is ${mirror}: the matrix is not symmetric`,
          );
        }
        row[j] = mirror;
      }
    });
    return given;
  }

  private column(i: number, j: number): number {
    return this.layout.columns[this.shape === "packed upper" ? j - i : j];
  }

  private name(i: number, j: number): string {
    const [row, col] = [i, j].map((k) => (this.labels ? quote(this.labels[k]) : k + 1));
    return `cell ${cellAddress(this.layout.rows[i], this.column(i, j))} (row ${row}, column ${col})`;
  }
}

function findShape({ rows, columns }: MatrixLayout): Shape {
  const n = rows.length;
  const endsBefore = (i: number, j: number): boolean => j >= n || rows[i].cells.length <= columns[j];
  const startsAt = (i: number): boolean => columns.slice(0, i).every((column) => !rows[i].cells[column]);
  if (rows.every((_, i) => endsBefore(i, i + 1))) return "lower";
  if (rows.every((_, i) => startsAt(i))) return "upper";
  return rows.every((_, i) => endsBefore(i, n - i)) ? "packed upper" : "full";
}
