import { type AffineForm, InputError, type ProgramConstraint } from "@sdproj/model";
import { boundedRow } from "../forms.js";
import { checkLimit, LIMITS } from "../limits.js";
import { NameIndex } from "../name-index.js";
import { quote } from "../text/decode.js";
import { withoutRemark } from "./mps-fields.js";

type RowValue = "RHS" | "RANGES";

/** The rows of an MPS file, with their right-hand sides and ranges. */
export class MpsRows extends NameIndex {
  readonly types: string[] = [];
  /** The line that declares each row. */
  readonly lines: number[] = [];
  /** Each row's number in a section, and the line that gave it or 0. */
  private readonly sections: Partial<Record<RowValue, { values: Float64Array; lines: Int32Array }>> = {};

  read(fields: string[], line: number): void {
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (!/^[NLGE]$/.test(type))
      throw new InputError(`the row type ${quote(fields[0])} is not N, L, G or E`, line);
    if (withoutRemark(fields, 2).length !== 2 || name === "")
      throw new InputError("expected a row's type and name", line);
    if (this.sections.RHS || this.sections.RANGES)
      throw new InputError("ROWS must come before RHS and RANGES", line);
    const index = this.add(name);
    if (index < this.lines.length)
      throw new InputError(`repeated entry: row ${quote(name)} is also on line ${this.lines[index]}`, line);
    checkLimit("the number of rows", index + 1, LIMITS.names, line);
    this.types.push(type);
    this.lines.push(line);
  }

  index(name: string, line: number): number {
    const index = this.find(name);
    if (index !== undefined) return index;
    throw new InputError(`row ${quote(name)} is not in ROWS`, line);
  }

  setValue(section: RowValue, index: number, value: number, line: number): void {
    const { length } = this.names;
    this.sections[section] ??= { values: new Float64Array(length), lines: new Int32Array(length) };
    const { values, lines } = this.sections[section];
    if (lines[index]) {
      const what = `${section} of ${quote(this.names[index])}`;
      throw new InputError(`repeated entry: ${what} is also on line ${lines[index]}`, line);
    }
    values[index] = value;
    lines[index] = line;
  }

  /** An objective's right-hand side is minus its constant. */
  constant(index: number): number {
    const constant = 0 - (this.sections.RHS?.values[index] ?? 0);
    if (Number.isFinite(constant)) return constant;
    throw new InputError("the objective's constant is infinite", this.sections.RHS?.lines[index]);
  }

  constraint(index: number, form: AffineForm): ProgramConstraint {
    const { RHS, RANGES } = this.sections;
    const [name, type] = [this.names[index], this.types[index]];
    const rhs = RHS?.values[index] ?? 0;
    const range = RANGES?.values[index] ?? 0;
    const isRanged = type === "E" || !!RANGES?.lines[index];
    const width = isRanged ? Math.abs(range) : Infinity;
    const isUpper = type === "L" || (type === "E" && range < 0);
    if (!Number.isFinite(rhs) && (isRanged || rhs > 0 !== isUpper))
      throw new InputError(`row ${quote(name)} cannot have an infinite right-hand side`, RHS?.lines[index]);
    return isUpper ? boundedRow(name, form, rhs - width, rhs) : boundedRow(name, form, rhs, rhs + width);
  }
}
