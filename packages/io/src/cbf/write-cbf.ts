import {
  type AffineForm,
  type Bounds,
  InputError,
  type Program,
  type ProgramConstraint,
} from "@sdproj/model";
import { mergeTerms } from "../forms.js";
import { formatNumber } from "../text/number.js";

type Lines = (readonly (number | string)[])[];
type Cones = [name: string, size: number][];

/** Writes a program in CBF. The format has no names, and bounds other than zero become constraints. */
export function writeCbf({ sense, objective, scalars, matrices, constraints }: Program): string {
  const [variableCones, rowCones]: Cones[] = [[], []];
  const rows: AffineForm[] = [];
  const addBounded = (form: AffineForm, { lower = -Infinity, upper = Infinity }: Bounds): void => {
    const sides = lower === upper ? { "L=": lower } : { "L+": lower, "L-": upper };
    for (const [cone, bound] of Object.entries(sides).filter((side) => Number.isFinite(side[1]))) {
      extend(rowCones, cone);
      rows.push({ ...form, constant: (form.constant ?? 0) - bound });
    }
  };
  for (const constraint of constraints) {
    if (constraint.kind === "linear") addBounded(constraint.form, constraint);
    else if (constraint.kind !== "psd") {
      rowCones.push([constraint.kind === "rotated" ? "QR" : "Q", constraint.forms.length]);
      for (const form of constraint.forms) rows.push(form);
    }
  }
  scalars.forEach(({ lower, upper }, j) => {
    extend(variableCones, lower === 0 ? (upper === 0 ? "L=" : "L+") : upper === 0 ? "L-" : "F");
    addBounded({ scalars: [[j, 1]] }, { lower: lower || undefined, upper: upper || undefined });
  });
  const inequalities = constraints.filter((constraint) => constraint.kind === "psd");
  const entries = inequalities.map(lowerTriangle);
  const cost = mergeTerms(objective);
  const terms = rows.map((form) => mergeTerms(form));
  return [
    section("VER", [[2]]),
    section("OBJSENSE", [[sense === "maximize" ? "MAX" : "MIN"]]),
    list(
      "PSDVAR",
      matrices.map(({ size }) => [size]),
    ),
    list("VAR", variableCones, scalars.length),
    list(
      "PSDCON",
      inequalities.map(({ size }) => [size]),
    ),
    list("CON", rowCones, rows.length),
    list("OBJFCOORD", cost.matrices),
    list("OBJACOORD", cost.scalars),
    cost.constant === 0 ? "" : section("OBJBCOORD", [[cost.constant]]),
    list(
      "FCOORD",
      terms.flatMap((form, i) => form.matrices.map((term) => [i, ...term])),
    ),
    list(
      "ACOORD",
      terms.flatMap((form, i) => form.scalars.map((term) => [i, ...term])),
    ),
    list(
      "BCOORD",
      terms.flatMap(({ constant }, i) => (constant === 0 ? [] : [[i, constant]])),
    ),
    list(
      "HCOORD",
      entries.flatMap((all, i) =>
        all.flatMap((at) => at.scalars.map(([j, value]) => [i, j, at.row, at.col, value])),
      ),
    ),
    list(
      "DCOORD",
      entries.flatMap((all, i) =>
        all.flatMap((at) => (at.constant === 0 ? [] : [[i, at.row, at.col, at.constant]])),
      ),
    ),
  ]
    .filter(Boolean)
    .join("\n");
}

function extend(cones: Cones, name: string): void {
  const last = cones.at(-1);
  if (last?.[0] === name) last[1]++;
  else cones.push([name, 1]);
}

function lowerTriangle({ name, size, entries }: ProgramConstraint & { kind: "psd" }) {
  const positions = new Map<number, AffineForm[]>();
  for (const [i, j, form] of entries) {
    const key = Math.max(i, j) * size + Math.min(i, j);
    positions.set(key, [...(positions.get(key) ?? []), form]);
  }
  return Array.from(positions, ([key, forms]) => {
    const { matrices, scalars, constant } = mergeTerms(...forms);
    if (matrices.length > 0) {
      throw new InputError(
        `CBF cannot hold ${name}, a matrix inequality in matrix variables; write JSON or SDPA`,
      );
    }
    return { row: Math.floor(key / size), col: key % size, scalars, constant };
  });
}

function list(keyword: string, lines: Lines, ...beforeCount: number[]): string {
  return lines.length === 0 ? "" : section(keyword, [[...beforeCount, lines.length], ...lines]);
}

function section(keyword: string, lines: Lines): string {
  const show = (field: number | string): string => (typeof field === "number" ? formatNumber(field) : field);
  return `${keyword}\n${lines.map((fields) => fields.map(show).join(" ")).join("\n")}\n`;
}
