import { InputError, type Program, type ProgramConstraint } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { finiteBounds } from "../forms.js";
import { checkLimit, LIMITS } from "../limits.js";
import { relaxOrRefuse } from "../relax.js";
import { decode, quote, type ReadOptions, type Source } from "../text/decode.js";
import { finiteNumber } from "../text/number.js";
import { BOUNDS_WITH_VALUE, boundValue, type Column, setBound, toScalar } from "./mps-bounds.js";
import { type MpsRecord, mpsRecords } from "./mps-records.js";

interface Row {
  readonly name: string;
  readonly type: string;
  readonly index: number;
  readonly line: number;
  readonly scalars: [number, number][];
  RHS?: { readonly value: number; readonly line: number };
  RANGES?: Row["RHS"];
}

/** Reads a linear program in MPS format, in the free or the fixed layout. */
export function readMps(source: Source, options: ReadOptions = {}): Program {
  const text = decode(source, options);
  const faults: InputError[] = [];
  for (const layout of ["free", "fixed"] as const) {
    const file = new MpsFile();
    try {
      for (const record of mpsRecords(text, layout)) file.read(record);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      continue;
    }
    return file.toProgram(options);
  }
  // The layout that read further is the file's own.
  throw (faults[1].line ?? 0) > (faults[0].line ?? 0) ? faults[1] : faults[0];
}

class MpsFile {
  private sense: Program["sense"] = "minimize";
  private objective?: { name: string; line: number };
  private readonly rows = new Map<string, Row>();
  private readonly columns = new Map<string, Column>();
  private readonly entries = new EntryTable();
  private readonly quadratic = new EntryTable();
  private quadraticRow?: { name: string; line: number };
  /** The name of the first set in each of RHS, RANGES and BOUNDS. */
  private readonly sets = new Map<string, string>();
  /** Conditions that are not convex, each with its first line. */
  private readonly nonconvex = new Map<string, number>();

  read({ section, fields, line }: MpsRecord): void {
    if (fields.length === 0 || section === "NAME") return;
    if (section === "ROWS") this.readRow(fields, line);
    else if (section === "COLUMNS") this.readColumn(fields, line);
    else if (section === "RHS" || section === "RANGES") this.readRowValues(section, fields, line);
    else if (section === "BOUNDS") this.readBound(fields, line);
    else if (section.startsWith("Q")) this.readQuadratic(section, fields, line);
    else if (section === "SOS") this.noteNonconvex("the SOS section", line);
    else if (section === "OBJNAME") this.objective = { name: fields.join(" "), line };
    else if (/^M(AX|IN)(IMI[SZ]E)?$/i.test(fields[0]))
      this.sense = /^MAX/i.test(fields[0]) ? "maximize" : "minimize";
    else throw new InputError(`the objective sense ${quote(fields[0])} is neither MIN nor MAX`, line);
  }

  toProgram(options: ReadOptions): Program {
    const rows = [...this.rows.values()];
    const columns = [...this.columns.values()];
    if (columns.length === 0) throw new InputError("the file has no COLUMNS entries", rows.at(-1)?.line ?? 1);
    this.entries.refuseRepeats((j, _, i) => `column ${quote(columns[j].name)} in row ${quote(rows[i].name)}`);
    for (const [what, line] of this.nonconvex) relaxOrRefuse(what, line, options);
    this.entries.forEach((column, _block, row, _col, value) => {
      rows[row].scalars.push([column, value]);
    });
    const cost = this.objective ? this.row(this.objective.name, this.objective.line) : rows.find(isFree);
    const constant = 0 - (cost?.RHS?.value ?? 0);
    if (!Number.isFinite(constant))
      throw new InputError("the objective's constant is infinite", cost?.RHS?.line);
    const { quadraticRow } = this;
    if (quadraticRow && quadraticRow.name !== cost?.name)
      throw new InputError("quadratic constraints are not supported", quadraticRow.line);
    this.quadratic.refuseRepeats(() => "this quadratic term");
    const quadratic: [number, number, number][] = [];
    this.quadratic.forEach((isFull, _block, i, j, value) => {
      quadratic.push([i, j, isFull && i !== j ? value / 2 : value]);
    });
    return {
      ...(quadratic.length > 0 && { quadratic }),
      sense: this.sense,
      objective: { constant, scalars: cost?.scalars ?? [] },
      scalars: columns.map((column) => toScalar(column, options)),
      matrices: [],
      constraints: rows.filter((row) => !isFree(row)).map(toConstraint),
    };
  }

  private readRow(fields: string[], line: number): void {
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (!/^[NLGE]$/.test(type))
      throw new InputError(`the row type ${quote(fields[0])} is not N, L, G or E`, line);
    if (withoutRemark(fields, 2).length !== 2) throw new InputError("expected a row's type and name", line);
    const earlier = this.rows.get(name);
    if (earlier)
      throw new InputError(`repeated entry: row ${quote(name)} is also on line ${earlier.line}`, line);
    checkLimit("the number of rows", this.rows.size + 1, LIMITS.names, line);
    this.rows.set(name, { name, type, index: this.rows.size, line, scalars: [] });
  }

  private readColumn(all: string[], line: number): void {
    if (all.some((field) => /^'MARKER'$/i.test(field)) || (all[1] === "MARKER" && !this.rows.has("MARKER"))) {
      const kind = all.some((field) => /SOS(ORG|END)/i.test(field)) ? "SOS" : "integer (INTORG)";
      this.noteNonconvex(`the ${kind} MARKER section`, line);
      return;
    }
    const [name, ...pairs] = this.rows.has(all[3]) ? all : withoutRemark(all, 3);
    checkPairs(pairs, "a column's name", line);
    const column = this.columns.get(name) ?? { name, index: this.columns.size };
    checkLimit("the number of columns", column.index + 1, LIMITS.names, line);
    this.columns.set(name, column);
    for (let at = 0; at < pairs.length; at += 2) {
      const value = finiteNumber(pairs[at + 1], "the value", line);
      checkLimit("the number of entries", this.entries.length + 1, LIMITS.terms, line);
      this.entries.add(column.index, 0, this.row(pairs[at], line).index, 0, value, line);
    }
  }

  private readRowValues(section: "RHS" | "RANGES", all: string[], line: number): void {
    const fields = this.rows.has(all[3]) ? all : withoutRemark(all, 3);
    const hasSet = fields.length % 2 === 1 || (!this.rows.has(fields[0]) && this.rows.has(fields[1]));
    const pairs = fields.slice(hasSet ? 1 : 0);
    checkPairs(pairs, "a set's name", line);
    if (hasSet) this.checkSet(section, fields[0], line);
    for (let at = 0; at < pairs.length; at += 2) {
      const row = this.row(pairs[at], line);
      const earlier = row[section];
      if (earlier) {
        throw new InputError(
          `repeated entry: ${section} of ${quote(row.name)} is also on line ${earlier.line}`,
          line,
        );
      }
      row[section] = { value: boundValue(pairs[at + 1], "the value", line), line };
    }
  }

  private readBound(all: string[], line: number): void {
    const type = all[0].toUpperCase();
    const fields = withoutRemark(all, 4).slice(1);
    const needsValue = BOUNDS_WITH_VALUE.test(type);
    // The set's name may be blank, and a type that needs no value may still have one.
    const hasSet = fields.length === 3 || (fields.length === 2 && !this.isColumnAndValue(fields, needsValue));
    const [name, token, extra] = fields.slice(hasSet ? 1 : 0);
    if (
      name === undefined ||
      extra !== undefined ||
      fields.length > 3 ||
      (needsValue && token === undefined)
    ) {
      throw new InputError("expected a bound's type, set, column and value", line);
    }
    if (hasSet) this.checkSet("BOUNDS", fields[0], line);
    const column = this.columns.get(name);
    if (!column) throw new InputError(`column ${quote(name)} is not in COLUMNS`, line);
    if (/^(BV|LI|UI)$/.test(type)) this.noteNonconvex(`the integer bound type ${type}`, line);
    if (type === "SC") this.noteNonconvex("the semicontinuous bound type SC", line);
    setBound(column, type, needsValue ? boundValue(token, "the bound", line) : 0, line);
  }

  private readQuadratic(section: string, [name, ...pairs]: string[], line: number): void {
    if (section === "QSECTION" && pairs.length === 0 && !this.quadraticRow) {
      this.quadraticRow = { name, line };
      return;
    }
    checkPairs(pairs, "a column's name", line);
    const index = (name: string): number => {
      const column = this.columns.get(name);
      if (column) return column.index;
      throw new InputError(`column ${quote(name)} is not in COLUMNS`, line);
    };
    for (let at = 0; at < pairs.length; at += 2) {
      const [i, j, value] = [index(name), index(pairs[at]), finiteNumber(pairs[at + 1], "the value", line)];
      if (section === "QMATRIX") this.quadratic.add(1, 0, i, j, value, line);
      else this.quadratic.addSymmetric(0, 0, i, j, value, line);
    }
  }

  private isColumnAndValue([first, second]: string[], needsValue: boolean): boolean {
    return this.columns.has(first) && (needsValue || !this.columns.has(second));
  }

  private checkSet(section: string, name: string, line: number): void {
    const first = this.sets.get(section) ?? name;
    this.sets.set(section, first);
    if (name === first) return;
    throw new InputError(
      `${section} has a second set, ${quote(name)} after ${quote(first)}; keep only one`,
      line,
    );
  }

  private row(name: string, line: number): Row {
    const row = this.rows.get(name);
    if (row) return row;
    throw new InputError(`row ${quote(name)} is not in ROWS`, line);
  }

  private noteNonconvex(what: string, line: number): void {
    if (!this.nonconvex.has(what)) this.nonconvex.set(what, line);
  }
}

function isFree(row: Row): boolean {
  return row.type === "N";
}

/** A dollar sign in place of an optional field starts a remark. */
function withoutRemark(fields: string[], needed: number): string[] {
  const at = fields.findIndex((field, index) => index >= needed && field.startsWith("$"));
  return at < 0 ? fields : fields.slice(0, at);
}

function checkPairs(pairs: string[], first: string, line: number): void {
  if (pairs.length === 2 || pairs.length === 4) return;
  throw new InputError(`expected ${first}, then one or two pairs of a row and a value`, line);
}

function toConstraint({ name, type, scalars, RHS, RANGES }: Row): ProgramConstraint {
  const rhs = RHS?.value ?? 0;
  const width = Math.abs(RANGES?.value ?? (type === "E" ? 0 : Infinity));
  const isUpper = type === "L" || (type === "E" && (RANGES?.value ?? 0) < 0);
  if (!Number.isFinite(rhs) && (RANGES || type === "E" || rhs > 0 !== isUpper)) {
    throw new InputError(`row ${quote(name)} cannot have an infinite right-hand side`, RHS?.line);
  }
  const bounds = isUpper ? finiteBounds(rhs - width, rhs) : finiteBounds(rhs, rhs + width);
  return { kind: "linear", name, form: { scalars }, ...bounds };
}
