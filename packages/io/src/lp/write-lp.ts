import type { Program, ProgramScalar } from "@sdproj/model";
import { mergeQuadratic } from "../forms.js";
import { denseCosts, type LinearRow, linearRows } from "../linear/linear-rows.js";
import { NameSpace } from "../linear/name-space.js";
import { inChunks, joined } from "../text/chunks.js";
import { quote } from "../text/decode.js";
import { formatNumber } from "../text/number.js";
import type { WriteOptions } from "../write-options.js";
import { headerOf } from "./lp-sections.js";

/** A line is broken once it is this long. Readers take 255 characters or more. */
const LINE_LENGTH = 80;
/** Starts that some reader takes for a number or a comment, and words that it takes for keywords. */
const RESERVED = /^(?:[\d.,;]|inf|nan|(?:free|subject|such|lazy|user)?$)/i;

/** Writes a linear or quadratic program in CPLEX's LP format. A row with two bounds becomes two rows. */
export function writeLp(program: Program, options: WriteOptions = {}): string {
  return joined(lpChunks(program, options));
}

export function lpChunks(program: Program, options: WriteOptions): Generator<string> {
  const rows = linearRows(program, "LP", options);
  const ranged = rows.find(isRanged);
  if (ranged) {
    const what = `each row with two bounds, such as ${quote(ranged.name)}`;
    options.onWarning?.(
      `HiGHS and GLPK read no ranges in LP, so ${what}, becomes two that end in _lo and _up`,
    );
  }
  if (program.objective.constant) options.onWarning?.("the objective has a constant, which GLPK refuses");
  const columns = new NameSpace(program.scalars, allowedName, options);
  return inChunks(lpLines(program, rows, columns.names, new NameSpace(rows, allowedName, options)));
}

function* lpLines(
  program: Program,
  rows: LinearRow[],
  names: string[],
  rowNames: NameSpace,
): Generator<string> {
  yield `${program.sense === "maximize" ? "Maximize" : "Minimize"}\n ${rowNames.fresh("obj")}:`;
  yield* wrapped(objectiveTerms(program, names));
  yield "\nSubject To\n";
  for (const [i, row] of rows.entries()) {
    const { lower, upper, terms } = row;
    const sides = lower === upper ? { "=": lower } : { ">=": lower, "<=": upper };
    for (const [relation, bound] of Object.entries(sides)) {
      if (!Number.isFinite(bound)) continue;
      const name = rowNames.names[i];
      yield ` ${isRanged(row) ? rowNames.fresh(`${name}_${relation === ">=" ? "lo" : "up"}`) : name}:`;
      yield* wrapped(
        terms.length > 0 ? terms.map(([j, value]) => term(value, names[j])) : [term(0, names[0])],
      );
      yield ` ${relation} ${formatNumber(bound)}\n`;
    }
  }
  yield "Bounds\n";
  for (const [j, scalar] of program.scalars.entries()) yield boundLine(scalar, names[j]);
  yield "End\n";
}

function* objectiveTerms(program: Program, names: string[]): Generator<string> {
  for (const [j, cost] of denseCosts(program).entries()) yield term(cost, names[j]);
  const quadratic = mergeQuadratic(program);
  if (quadratic.length > 0) {
    yield " + [";
    for (const [i, j, value] of quadratic)
      yield i === j ? term(value, `${names[i]} ^ 2`) : term(2 * value, `${names[i]} * ${names[j]}`);
    yield " ] / 2";
  }
  if (program.objective.constant) yield term(program.objective.constant, "").trimEnd();
}

function term(value: number, name: string): string {
  return ` ${value < 0 ? "-" : "+"} ${formatNumber(Math.abs(value))} ${name}`;
}

function* wrapped(terms: Iterable<string>): Generator<string> {
  let line = "";
  for (const text of terms) {
    if (line.length >= LINE_LENGTH) {
      yield `${line}\n`;
      line = " ";
    }
    line += text;
  }
  yield line;
}

function isRanged({ lower, upper }: LinearRow): boolean {
  return lower !== upper && Number.isFinite(lower) && Number.isFinite(upper);
}

function boundLine({ lower = -Infinity, upper = Infinity }: ProgramScalar, name: string): string {
  if (lower === upper) return ` ${name} = ${formatNumber(lower)}\n`;
  if (upper < Infinity)
    return ` ${lower === -Infinity ? "-inf" : formatNumber(lower)} <= ${name} <= ${formatNumber(upper)}\n`;
  if (lower === -Infinity) return ` ${name} free\n`;
  return lower === 0 ? "" : ` ${name} >= ${formatNumber(lower)}\n`;
}

function allowedName(name: string): string {
  const word = name
    .replaceAll("[", "(")
    .replaceAll("]", ")")
    .replace(/[^\p{L}\p{M}\p{N}_!"#$%&(),.;?@'`{}|~]/gu, "_");
  return RESERVED.test(word) || headerOf(word) ? `_${word}` : word;
}
