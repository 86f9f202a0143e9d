import { InputError, type Program, type ProgramScalar } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { mergeQuadratic } from "../forms.js";
import { denseCosts, type LinearRow, linearRows } from "../linear/linear-rows.js";
import { NameSpace } from "../linear/name-space.js";
import { inChunks, joined } from "../text/chunks.js";
import { quote } from "../text/decode.js";
import { formatNumber } from "../text/number.js";
import type { WriteOptions } from "../write-options.js";

/** HiGHS takes a line that starts with one of these for a section's header, whatever follows. */
const RESERVED = /^(NAME|OBJSENSE|QSECTION|QCMATRIX|CSECTION|'MARKER')$/i;

/** Writes a linear or quadratic program in the free MPS layout. Blanks in names become underscores. */
export function writeMps(program: Program, options: WriteOptions = {}): string {
  return joined(mpsChunks(program, options));
}

export function mpsChunks(program: Program, options: WriteOptions): Generator<string> {
  const rows = linearRows(program, "MPS", options);
  const crossed = rows.find(({ lower, upper }) => lower > upper);
  if (crossed)
    throw new InputError(`MPS cannot hold row ${quote(crossed.name)}, whose lower bound is above its upper`);
  const rounded = rows.find((row) => !sideOf(row).isExact);
  const warn = options.onWarning;
  if (rounded)
    warn?.(`MPS holds a range by its width, which rounds the last digit of ${quote(rounded.name)}`);
  if (program.sense === "maximize")
    warn?.("this is a maximization, but CLP ignores the OBJSENSE section and GLPK refuses it");
  if (program.objective.constant)
    warn?.("the objective has a constant, which GLPK reads with the opposite sign to HiGHS and CLP");
  const word = (name: string): string => name.replace(/[\s\p{Cc}]|^[$*]|^$/gu, "_");
  const columns = new NameSpace(program.scalars, (name) => word(name).replace(RESERVED, "_$&"), options);
  const rowNames = new NameSpace(rows, (name) => word(name).replace(/^'MARKER'$/i, "_$&"), options);
  return inChunks(mpsLines(program, rows, columns, rowNames));
}

function* mpsLines(
  program: Program,
  rows: LinearRow[],
  columns: NameSpace,
  rowNames: NameSpace,
): Generator<string> {
  const [column, row] = [columns.names, rowNames.names];
  // Readers tell whether a set's name was left out by looking it up among the rows and columns.
  const unused = (name: string): string =>
    columns.has(name) || rowNames.has(name) ? unused(`${name}_`) : name;
  const [costRow, rhsSet, rangeSet, boundSet] = ["COST", "RHS", "RNG", "BND"].map(unused);
  const line = (first: string, second: string, value: number): string =>
    ` ${first} ${second} ${formatNumber(value)}\n`;
  const sides = rows.map(sideOf);

  yield `NAME PROBLEM FREE\n${program.sense === "maximize" ? "OBJSENSE\n MAX\n" : ""}ROWS\n N ${costRow}\n`;
  for (const [i, { type }] of sides.entries()) yield ` ${type} ${row[i]}\n`;
  yield "COLUMNS\n";
  const costs = denseCosts(program);
  const termsOf = termsByColumn(rows, column.length);
  for (let j = 0; j < column.length; j++) {
    yield line(column[j], costRow, costs[j]);
    for (const [i, value] of termsOf(j)) yield line(column[j], row[i], value);
  }
  yield "RHS\n";
  if (program.objective.constant) yield line(rhsSet, costRow, -program.objective.constant);
  for (const [i, { rhs }] of sides.entries()) if (rhs !== 0) yield line(rhsSet, row[i], rhs);
  if (sides.some(({ range }) => range > 0)) yield "RANGES\n";
  for (const [i, { range }] of sides.entries()) if (range > 0) yield line(rangeSet, row[i], range);
  if (program.scalars.some((scalar) => boundLines(scalar, "") !== "")) yield "BOUNDS\n";
  for (const [j, scalar] of program.scalars.entries()) yield boundLines(scalar, `${boundSet} ${column[j]}`);
  const quadratic = mergeQuadratic(program);
  if (quadratic.length > 0) yield "QUADOBJ\n";
  for (const [i, j, value] of quadratic) yield line(column[i], column[j], value);
  yield "ENDATA\n";
}

function termsByColumn(rows: LinearRow[], count: number): (column: number) => LinearRow["terms"] {
  const transposed = new EntryTable();
  for (const [i, { terms }] of rows.entries())
    for (const [j, value] of terms) transposed.add(j, i, 0, 0, value, 0);
  const withTerms = transposed.termsByRow(count);
  return (column) => withTerms({}, column).scalars ?? [];
}

/** A reader adds a range to the right-hand side, so that must be the bound that the sum would lose. */
function sideOf({ lower, upper }: LinearRow): { type: string; rhs: number; range: number; isExact: boolean } {
  if (lower === -Infinity && upper === Infinity) return { type: "N", rhs: 0, range: 0, isExact: true };
  if (lower === upper) return { type: "E", rhs: lower, range: 0, isExact: true };
  if (upper === Infinity) return { type: "G", rhs: lower, range: 0, isExact: true };
  if (lower === -Infinity) return { type: "L", rhs: upper, range: 0, isExact: true };
  const range = upper - lower;
  const [fromBelow, fromAbove] = [lower + range === upper, upper - range === lower];
  const isLower = fromBelow || (!fromAbove && Math.abs(lower) <= Math.abs(upper));
  return { type: isLower ? "G" : "L", rhs: isLower ? lower : upper, range, isExact: fromBelow || fromAbove };
}

function boundLines({ lower = -Infinity, upper = Infinity }: ProgramScalar, names: string): string {
  if (lower === upper) return ` FX ${names} ${formatNumber(lower)}\n`;
  const above = upper < Infinity ? ` UP ${names} ${formatNumber(upper)}\n` : "";
  if (lower === -Infinity) return above ? ` MI ${names}\n${above}` : ` FR ${names}\n`;
  return lower !== 0 || upper < 0 ? ` LO ${names} ${formatNumber(lower)}\n${above}` : above;
}
