import { type AffineForm, InputError, type ProgramConstraint } from "@sdproj/model";
import { finiteBounds } from "../forms.js";
import { checkLimit, LIMITS } from "../limits.js";
import { quote } from "../text/decode.js";
import { withoutRemark } from "./mps-fields.js";

type RowValue = "RHS" | "RANGES";

/** The rows of an MPS file, with their right-hand sides and ranges. */
export class MpsRows {
  readonly names: string[] = [];
  readonly types: string[] = [];
  readonly values: Record<RowValue, number[]> = { RHS: [], RANGES: [] };
  /** The line that gave each row or value, or 0. */
  readonly lines: Record<RowValue | "ROWS", number[]> = { ROWS: [], RHS: [], RANGES: [] };
  private readonly indices = new Map<string, number>();

  read(fields: string[], line: number): void {
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (!/^[NLGE]$/.test(type))
      throw new InputError(`the row type ${quote(fields[0])} is not N, L, G or E`, line);
    if (withoutRemark(fields, 2).length !== 2 || name === "")
      throw new InputError("expected a row's type and name", line);
    const earlier = this.indices.get(name);
    if (earlier !== undefined)
      throw new InputError(
        `repeated entry: row ${quote(name)} is also on line ${this.lines.ROWS[earlier]}`,
        line,
      );
    checkLimit("the number of rows", this.names.length + 1, LIMITS.names, line);
    this.indices.set(name, this.names.push(name) - 1);
    this.types.push(type);
    this.lines.ROWS.push(line);
    for (const section of ["RHS", "RANGES"] as const) {
      this.values[section].push(0);
      this.lines[section].push(0);
    }
  }

  has(name: string): boolean {
    return this.indices.has(name);
  }

  index(name: string, line: number): number {
    const index = this.indices.get(name);
    if (index !== undefined) return index;
    throw new InputError(`row ${quote(name)} is not in ROWS`, line);
  }

  setValue(section: RowValue, index: number, value: number, line: number): void {
    const earlier = this.lines[section][index];
    if (earlier) {
      const what = `${section} of ${quote(this.names[index])}`;
      throw new InputError(`repeated entry: ${what} is also on line ${earlier}`, line);
    }
    this.values[section][index] = value;
    this.lines[section][index] = line;
  }

  constraint(index: number, form: AffineForm): ProgramConstraint {
    const [name, type] = [this.names[index], this.types[index]];
    const [rhs, range] = [this.values.RHS[index], this.values.RANGES[index]];
    const isRanged = type === "E" || this.lines.RANGES[index] > 0;
    const width = isRanged ? Math.abs(range) : Infinity;
    const isUpper = type === "L" || (type === "E" && range < 0);
    if (!Number.isFinite(rhs) && (isRanged || rhs > 0 !== isUpper))
      throw new InputError(
        `row ${quote(name)} cannot have an infinite right-hand side`,
        this.lines.RHS[index],
      );
    const bounds = isUpper ? finiteBounds(rhs - width, rhs) : finiteBounds(rhs, rhs + width);
    return { kind: "linear", name, form, ...bounds };
  }
}
