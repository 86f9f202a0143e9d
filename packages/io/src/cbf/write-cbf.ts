import {
  type AffineForm,
  type Bounds,
  InputError,
  type Program,
  type ProgramConstraint,
} from "@sdproj/model";
import { mergeTerms } from "../forms.js";
import { inChunks, joined } from "../text/chunks.js";
import { quote } from "../text/decode.js";
import { formatNumber } from "../text/number.js";
import { refuseQuadratic, type WriteOptions, warnOfAuxiliary } from "../write-options.js";
import { CONE_KINDS } from "./cbf-cones.js";

type Terms = Required<AffineForm>;
type Cones = [name: string, size: number][];

interface Layout {
  readonly variableCones: Cones;
  readonly rowCones: Cones;
  readonly rows: Terms[];
  /** For each of POW and POW*, the place of each list of exponents, by its lines. */
  readonly powers: Record<string, Map<string, number>>;
  readonly inequalities: { size: number; entries: (Terms & { position: string })[] }[];
}

const CONE_NAMES = new Map<string, string>(Object.entries(CONE_KINDS).map(([name, kind]) => [kind, name]));

/** Writes a program in CBF. The format has no names, and bounds other than zero become constraints. */
export function writeCbf(program: Program, options: WriteOptions = {}): string {
  return joined(cbfChunks(program, options));
}

export function cbfChunks(program: Program, options: WriteOptions): Generator<string> {
  refuseQuadratic(program, "CBF");
  const layout = layOut(program);
  warnOfAuxiliary(program, "CBF", options);
  return inChunks(cbfLines(program, layout));
}

function layOut({ scalars, constraints }: Program): Layout {
  const powers = { POW: new Map(), "POW*": new Map() };
  const layout: Layout = { variableCones: [], rowCones: [], rows: [], powers, inequalities: [] };
  const addBounded = (form: AffineForm, { lower = -Infinity, upper = Infinity }: Bounds): void => {
    const sides = lower === upper ? { "L=": lower } : { "L+": lower, "L-": upper };
    for (const [cone, bound] of Object.entries(sides).filter((side) => Number.isFinite(side[1]))) {
      extend(layout.rowCones, cone);
      layout.rows.push(mergeTerms([{ ...form, constant: (form.constant ?? 0) - bound }]));
    }
  };
  for (const constraint of constraints) {
    if (constraint.kind === "linear") addBounded(constraint.form, constraint);
    else if (constraint.kind === "psd") layout.inequalities.push(lowerTriangle(constraint));
    else {
      let name = CONE_NAMES.get(constraint.kind) as string;
      if (constraint.kind === "power" || constraint.kind === "dual_power") {
        const table = layout.powers[name];
        const lines = constraint.exponents.map(formatNumber).join("\n");
        if (!table.has(lines)) table.set(lines, table.size);
        name = `@${table.get(lines)}:${name}`;
      }
      layout.rowCones.push([name, constraint.forms.length]);
      for (const form of constraint.forms) layout.rows.push(mergeTerms([form]));
    }
  }
  scalars.forEach(({ lower, upper }, j) => {
    extend(layout.variableCones, lower === 0 ? (upper === 0 ? "L=" : "L+") : upper === 0 ? "L-" : "F");
    if (lower || upper)
      addBounded({ scalars: [[j, 1]] }, { lower: lower || undefined, upper: upper || undefined });
  });
  return layout;
}

function* cbfLines({ sense, objective, scalars, matrices }: Program, layout: Layout): Generator<string> {
  const { rows, inequalities } = layout;
  const powers = Object.entries(layout.powers).filter(([, table]) => table.size > 0);
  yield `VER\n${powers.length > 0 ? 3 : 2}\n`;
  for (const [name, table] of powers) {
    const lists = Array.from(table.keys(), (lines) => ({ lines, length: lines.split("\n").length }));
    yield `\n${name}CONES\n${table.size} ${lists.reduce((sum, { length }) => sum + length, 0)}\n`;
    for (const { lines, length } of lists) yield `${length}\n${lines}\n`;
  }
  yield `\nOBJSENSE\n${sense === "maximize" ? "MAX" : "MIN"}\n`;
  const sizes = ({ size }: { size: number }): number[][] => [[size]];
  yield* list("PSDVAR", matrices, sizes);
  yield* list("VAR", layout.variableCones, (cone) => [cone], `${scalars.length} `);
  yield* list("PSDCON", inequalities, sizes);
  yield* list("CON", layout.rowCones, (cone) => [cone], `${rows.length} `);
  const cost = mergeTerms([objective]);
  yield* list("OBJFCOORD", cost.matrices, (term) => [term]);
  yield* list("OBJACOORD", cost.scalars, (term) => [term]);
  if (cost.constant !== 0) yield `\nOBJBCOORD\n${formatNumber(cost.constant)}\n`;
  yield* list("FCOORD", rows, (form, i) => form.matrices.map((term) => [i, ...term]));
  yield* list("ACOORD", rows, (form, i) => form.scalars.map(([j, value]) => [i, j, value]));
  yield* list("BCOORD", rows, ({ constant }, i) => (constant === 0 ? [] : [[i, constant]]));
  yield* list("HCOORD", inequalities, ({ entries }, i) =>
    entries.flatMap((at) => at.scalars.map(([j, value]) => [i, j, at.position, value])),
  );
  yield* list("DCOORD", inequalities, ({ entries }, i) =>
    entries.flatMap((at) => (at.constant === 0 ? [] : [[i, at.position, at.constant]])),
  );
}

function extend(cones: Cones, name: string): void {
  const last = cones.at(-1);
  if (last?.[0] === name) last[1]++;
  else cones.push([name, 1]);
}

function lowerTriangle({
  name,
  size,
  entries,
}: ProgramConstraint & { kind: "psd" }): Layout["inequalities"][0] {
  const positions = new Map<string, AffineForm[]>();
  for (const [i, j, form] of entries) {
    const position = `${Math.max(i, j)} ${Math.min(i, j)}`;
    if (!positions.get(position)?.push(form)) positions.set(position, [form]);
  }
  const merged = Array.from(positions, ([position, forms]) => ({ position, ...mergeTerms(forms) }));
  if (merged.every(({ matrices }) => matrices.length === 0)) return { size, entries: merged };
  throw new InputError(
    `CBF cannot hold ${quote(name)}, a matrix inequality in matrix variables; write JSON or SDPA`,
  );
}

/** A section of counted lines, if it has any. They are made twice, so that they need not all be held. */
function* list<T>(
  keyword: string,
  items: readonly T[],
  linesOf: (item: T, index: number) => (readonly (number | string)[])[],
  beforeCount = "",
): Generator<string> {
  const count = items.reduce((sum, item, index) => sum + linesOf(item, index).length, 0);
  if (count === 0) return;
  yield `\n${keyword}\n${beforeCount}${count}\n`;
  const show = (field: number | string): string => (typeof field === "number" ? formatNumber(field) : field);
  for (const [index, item] of items.entries()) {
    for (const fields of linesOf(item, index)) yield `${fields.map(show).join(" ")}\n`;
  }
}
