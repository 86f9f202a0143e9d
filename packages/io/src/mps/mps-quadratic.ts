import { InputError, type Program } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { checkLimit, LIMITS } from "../limits.js";
import { areMirrored } from "../symmetry.js";
import { quote } from "../text/decode.js";
import { finiteNumber } from "../text/number.js";
import type { MpsColumns } from "./mps-columns.js";
import { checkPairs, withoutRemark } from "./mps-fields.js";

/** The Q of an objective's x'Qx / 2. QMATRIX lists all of it, and QUADOBJ and QSECTION one triangle. */
export class MpsQuadratic {
  private readonly entries = new EntryTable();
  /** In QMATRIX, the entries whose mirror image has not come yet. */
  private readonly unpaired = new Map<number, { i: number; j: number; value: number; line: number }>();

  /** `row` is the one that a QSECTION names, or "". */
  constructor(
    private readonly columns: MpsColumns,
    readonly section: string,
    readonly row: string,
    readonly line: number,
  ) {}

  read(all: string[], line: number): void {
    const { columns, entries } = this;
    const fields = all.length > 3 && !columns.has(all[3]) ? withoutRemark(all, 3) : all;
    checkPairs(fields.length - 1, "a column's name", "column", line);
    const i = columns.index(fields[0], line);
    for (let at = 1; at < fields.length; at += 2) {
      const j = columns.index(fields[at], line);
      const value = finiteNumber(fields[at + 1], "the value", line);
      checkLimit("the number of quadratic entries", entries.length + 1, LIMITS.terms, line);
      if (this.section !== "QMATRIX") entries.addSymmetric(0, 0, i, j, value, line);
      else {
        entries.add(0, 0, i, j, value, line);
        if (i !== j && value !== 0) this.pair(i, j, value, line);
      }
    }
  }

  /** Throws unless the entries are those of a symmetric matrix. */
  check(): this {
    const advice = this.section === "QMATRIX" ? "" : ` of ${this.section}, which lists one triangle,`;
    this.entries.refuseRepeats((_matrix, _block, i, j) => `${this.name(i, j)}${advice}`);
    for (const { i, j, line } of this.unpaired.values()) {
      const cause = `QMATRIX has ${this.name(i, j)} but not its mirror image`;
      throw new InputError(`${cause}; list both triangles, or name the section QUADOBJ`, line);
    }
    return this;
  }

  addTo(program: Program): Program {
    return this.entries.asQuadratic(program, true);
  }

  private pair(i: number, j: number, value: number, line: number): void {
    const mirror = this.unpaired.get(j * LIMITS.names + i);
    if (!mirror) this.unpaired.set(i * LIMITS.names + j, { i, j, value, line });
    else if (areMirrored(value, mirror.value)) this.unpaired.delete(j * LIMITS.names + i);
    else {
      const pair = `${this.name(i, j)} is ${value}, but its mirror image on line ${mirror.line} is ${mirror.value}`;
      throw new InputError(`QMATRIX is not symmetric: ${pair}`, line);
    }
  }

  private name(i: number, j: number): string {
    return `position (${quote(this.columns.names[i])}, ${quote(this.columns.names[j])})`;
  }
}
