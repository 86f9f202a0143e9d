import { InputError, type ProgramScalar } from "@sdproj/model";
import { VariableTable } from "../linear/variable-table.js";
import { quote, type ReadOptions } from "../text/decode.js";

export const BOUNDS_WITH_VALUE = /^(UP|LO|FX|LI|UI|SC|SI)$/;

/** The columns of an MPS file, with what its bound types and markers mean. */
export class MpsColumns extends VariableTable {
  /** Those between integer markers. */
  readonly marked: number[] = [];

  index(name: string, line: number): number {
    const index = this.find(name);
    if (index !== undefined) return index;
    throw new InputError(`column ${quote(name)} is not in COLUMNS`, line);
  }

  applyBound(index: number, type: string, value: number, line: number): void {
    if (type === "UP" || type === "UI") this.setBound(index, "upper", value, line);
    else if (type === "LO" || type === "LI") this.setBound(index, "lower", value, line);
    else if (type === "MI") this.setBound(index, "lower", -Infinity, line);
    else if (type === "PL") this.setBound(index, "upper", Infinity, line);
    else if (type === "FR") this.setFree(index, line);
    else if (type === "FX") {
      this.setBound(index, "lower", value, line);
      this.setBound(index, "upper", value, line);
    } else if (type === "SC" || type === "SI") {
      this.setBound(index, "upper", value === 0 ? Infinity : value, line);
      this.semicontinuous.add(index);
    } else if (type === "BV") {
      // Writers may narrow a binary variable on another line, before or after.
      if (!this.lines.upper[index]) this.bounds.upper[index] = 1;
      this.lines.lower[index] ||= -line;
      this.lines.upper[index] ||= -line;
    } else throw new InputError(`unknown bound type ${quote(type)}`, line);
  }

  finish({ onWarning }: ReadOptions): ProgramScalar[] {
    const { bounds, lines, names } = this;
    const binary = this.marked.filter((index) => !lines.lower[index] && !lines.upper[index]);
    for (const index of binary) bounds.upper[index] = 1;
    if (binary.length > 0) {
      const which = `integer columns with no bounds, such as ${quote(names[binary[0]])}`;
      onWarning?.(`${which}, run from 0 to 1; add a PL line for no upper bound`);
    }
    for (const index of this.negativeUppers()) {
      bounds.lower[index] = -Infinity;
      const what = `${quote(names[index])} has a negative upper bound and no lower one`;
      onWarning?.(
        `line ${lines.upper[index]}: ${what}, so it is unbounded below; add an LO or MI line to be sure`,
      );
    }
    return this.toScalars();
  }
}
