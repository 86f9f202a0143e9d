import { InputError, type Program, type ProgramConstraint } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { checkLimit, LIMITS } from "../limits.js";
import { BoundValues } from "../linear/bound-values.js";
import { Nonconvex } from "../relax.js";
import { quote, type ReadOptions } from "../text/decode.js";
import { finiteNumber } from "../text/number.js";
import { BOUNDS_WITH_VALUE, MpsColumns } from "./mps-columns.js";
import { checkPairs, withoutRemark } from "./mps-fields.js";
import { MpsPreamble } from "./mps-preamble.js";
import { MpsQuadratic } from "./mps-quadratic.js";
import type { MpsVisitor } from "./mps-records.js";
import { MpsRows } from "./mps-rows.js";

/** Collects an MPS file's records. It warns of nothing before `toProgram`, since the layout may prove wrong. */
export class MpsFile implements MpsVisitor {
  private readonly preamble = new MpsPreamble();
  private readonly rows = new MpsRows();
  private readonly columns = new MpsColumns();
  private readonly entries = new EntryTable();
  private readonly quadratics: MpsQuadratic[] = [];
  private readonly values = new BoundValues();
  private readonly nonconvex = new Nonconvex();
  /** The name of the first set in each of RHS, RANGES and BOUNDS. */
  private readonly sets = new Map<string, string>();
  /** The column of the last entry. */
  private column = -1;
  private isMarked = false;

  comment(content: string, line: number): void {
    this.preamble.readComment(content, line);
  }

  header(section: string, argument: string, line: number): void {
    if (section.startsWith("Q"))
      this.quadratics.push(new MpsQuadratic(this.columns, section, argument, line));
    else if (argument !== "") this.preamble.read(section, argument, line);
  }

  record(section: string, fields: string[], line: number): void {
    if (section === "COLUMNS") this.readColumn(fields, line);
    else if (section === "ROWS") this.rows.read(fields, line);
    else if (section === "RHS" || section === "RANGES") this.readRowValues(section, fields, line);
    else if (section === "BOUNDS") this.readBound(fields, line);
    else if (section === "SOS") this.nonconvex.note("the SOS section", line);
    else if (section.startsWith("Q")) this.quadratics.at(-1)?.read(fields, line);
    else this.preamble.read(section, fields.join(" "), line);
  }

  toProgram(options: ReadOptions): Program {
    const { rows, columns, entries, preamble } = this;
    if (columns.names.length === 0)
      throw new InputError("the file has no COLUMNS entries", rows.lines.at(-1) ?? 1);
    entries.refuseRepeats((i, j) => `column ${quote(columns.names[j])} in row ${quote(rows.names[i])}`);
    const { objective } = preamble;
    const cost = objective ? rows.index(objective.name, objective.line) : rows.types.indexOf("N");
    const quadratic = this.quadraticOf(rows.names[cost]);
    this.nonconvex.relaxOrRefuse(options);
    this.values.warn(options);
    const withTerms = entries.termsByRow(rows.names.length);
    const constraints: ProgramConstraint[] = [];
    rows.types.forEach((type, i) => {
      if (type !== "N") constraints.push(rows.constraint(i, withTerms({}, i)));
    });
    const constant = rows.constant(cost);
    const program: Program = {
      sense: preamble.sense(options),
      objective: cost < 0 ? { constant, scalars: [] } : withTerms({ constant }, cost),
      scalars: columns.finish(options),
      matrices: [],
      constraints,
    };
    return quadratic?.addTo(program) ?? program;
  }

  private quadraticOf(objective?: string): MpsQuadratic | undefined {
    for (const { row, line } of this.quadratics) {
      if (row === "" || row === objective) continue;
      this.rows.index(row, line);
      const cause = `${quote(row)} is not the objective, and quadratic constraints are not supported`;
      throw new InputError(`${cause}; state it as a cone in CBF or JSON`, line);
    }
    const [first, second] = this.quadratics;
    if (!second) return first?.check();
    throw new InputError(
      `repeated section: the quadratic objective is also on line ${first.line}`,
      second.line,
    );
  }

  private readColumn(all: string[], line: number): void {
    const { rows, columns, entries } = this;
    if (all.some(isMarker) || (all[1] === "MARKER" && !rows.has("MARKER"))) {
      const isSos = all.some((field) => /SOS(ORG|END)/i.test(field));
      if (!isSos) this.isMarked = !/INTEND/i.test(all[all.length - 1]);
      this.nonconvex.note(`the ${isSos ? "SOS" : "integer (INTORG)"} MARKER section`, line);
      return;
    }
    const fields = this.withoutRemark(all);
    checkPairs(fields.length - 1, "a column's name", "row", line);
    // A blank name continues the column above.
    if (fields[0] !== "" && fields[0] !== columns.names[this.column]) {
      this.column = columns.declare(fields[0], line);
      if (this.isMarked) columns.marked.push(this.column);
    } else if (this.column < 0) throw new InputError("the first column has no name", line);
    for (let at = 1; at < fields.length; at += 2) {
      const value = finiteNumber(fields[at + 1], "the value", line);
      checkLimit("the number of entries", entries.length + 1, LIMITS.terms, line);
      entries.add(rows.index(fields[at], line), this.column, 0, 0, value, line);
    }
  }

  private readRowValues(section: "RHS" | "RANGES", all: string[], line: number): void {
    const { rows } = this;
    const fields = this.withoutRemark(all);
    const hasSet = fields.length % 2 === 1 || (!rows.has(fields[0]) && rows.has(fields[1]));
    checkPairs(fields.length - Number(hasSet), "a set's name", "row", line);
    if (hasSet) this.checkSet(section, fields[0], line);
    for (let at = Number(hasSet); at < fields.length; at += 2) {
      const row = rows.index(fields[at], line);
      rows.setValue(section, row, this.values.read(fields[at + 1], "the value", line), line);
    }
  }

  private readBound(all: string[], line: number): void {
    const type = all[0].toUpperCase();
    const fields = withoutRemark(all, 4).slice(1);
    const needsValue = BOUNDS_WITH_VALUE.test(type);
    // The set's name may be left out, and a type that needs no value may still have one.
    const hasSet = fields.length === 3 || (fields.length === 2 && !this.isColumnAndValue(fields, needsValue));
    const [name, token] = hasSet ? fields.slice(1) : fields;
    if (name === undefined || fields.length > 3 || (needsValue && token === undefined))
      throw new InputError("expected a bound's type, set, column and value", line);
    if (hasSet) this.checkSet("BOUNDS", fields[0], line);
    const column = this.columns.index(name, line);
    if (/^(BV|LI|UI)$/.test(type)) this.nonconvex.note(`the integer bound type ${type}`, line);
    if (type === "SC" || type === "SI") this.nonconvex.note(`the semicontinuous bound type ${type}`, line);
    this.columns.applyBound(column, type, needsValue ? this.values.read(token, "the bound", line) : 0, line);
  }

  private isColumnAndValue([first, second]: string[], needsValue: boolean): boolean {
    return this.columns.has(first) && (needsValue || !this.columns.has(second));
  }

  /** A row's name may start with a dollar sign too. */
  private withoutRemark(fields: string[]): string[] {
    const short = withoutRemark(fields, 3);
    return short !== fields && this.rows.has(fields[3]) ? fields : short;
  }

  private checkSet(section: string, name: string, line: number): void {
    if (name === "") return;
    const first = this.sets.get(section) ?? name;
    this.sets.set(section, first);
    if (name === first) return;
    const sets = `${quote(name)} after ${quote(first)}`;
    throw new InputError(`${section} has a second set, ${sets}; keep only one`, line);
  }
}

function isMarker(field: string): boolean {
  return field[0] === "'" && field.toUpperCase() === "'MARKER'";
}
