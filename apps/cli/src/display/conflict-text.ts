import type { AffineForm, Bounds, ConflictResult, Program, ProgramConstraint } from "@sdproj/model";
import { labelled } from "./summary-text.js";
import { plural, significant } from "./text.js";

/** The terms of a row that are written out. */
const MOST_TERMS = 6;
const STATUS_WORDS: Partial<Record<ConflictResult["status"], string>> = {
  optimal: "feasible",
  primal_infeasible: "infeasible",
  dual_infeasible: "unbounded",
};

export function conflictLines(result: ConflictResult, backend: string): string[] {
  const { status, message, conflict, ray = {}, solves, seconds } = result;
  const { constraints = [], scalars = [], matrices = [] } = conflict?.program ?? {};
  const rows = constraints.map((row) => `${row.name}: ${conflict && describe(row, conflict.program)}`);
  const bounds = [
    ...scalars.flatMap((scalar) => between(scalar, scalar.name) ?? []),
    ...matrices.map(({ name }) => `${name} is semidefinite`),
  ];
  const steps = Object.entries(ray).map(([name, step]) =>
    typeof step === "number"
      ? `${name} ${step > 0 ? "rises" : "falls"} by ${significant(Math.abs(step), 6)}`
      : `${name} grows by a matrix of trace ${significant(
          step.reduce((trace, row, i) => trace + row[i], 0),
          6,
        )}`,
  );
  const list = (label: string, items: string[]): string[] =>
    items.flatMap((item, k) => labelled(k === 0 ? label : "", item));
  return [
    ...labelled("status", STATUS_WORDS[status] ?? status),
    ...labelled("", message),
    ...list("rows", rows),
    ...list("bounds", bounds),
    ...list("ray", steps),
    ...labelled("work", `${plural(solves, "solve")} in ${seconds.toFixed(2)} s on ${backend}`),
  ];
}

function describe(constraint: ProgramConstraint, program: Program): string {
  if (constraint.kind === "linear") return between(constraint, formText(constraint.form, program)) ?? "free";
  if (constraint.kind === "psd") return `a matrix of order ${constraint.size} is semidefinite`;
  const kind = constraint.kind.replace("second_", "second-").replace("_", " ");
  const entries = constraint.forms.slice(0, MOST_TERMS).map((form) => formText(form, program));
  return `(${entries.join(", ")}${constraint.forms.length > MOST_TERMS ? ", ..." : ""}) is in the ${kind} cone`;
}

function between({ lower = -Infinity, upper = Infinity }: Bounds, text: string): string | undefined {
  if (lower === upper) return `${text} = ${lower}`;
  if (upper === Infinity) return lower === -Infinity ? undefined : `${text} >= ${lower}`;
  return `${lower === -Infinity ? "" : `${lower} <= `}${text} <= ${upper}`;
}

function formText({ constant = 0, scalars = [], matrices = [] }: AffineForm, program: Program): string {
  const terms = [
    ...scalars.map(([j, value]) => [value, program.scalars[j].name] as const),
    ...matrices.map(
      ([k, i, j, value]) => [i === j ? value : 2 * value, `${program.matrices[k].name}[${i},${j}]`] as const,
    ),
  ];
  const signed = (value: number, text: string): string => `${value < 0 ? "-" : "+"} ${text}`;
  const words = terms
    .slice(0, MOST_TERMS)
    .map(([value, name]) =>
      signed(value, Math.abs(value) === 1 ? name : `${significant(Math.abs(value), 6)} ${name}`),
    );
  if (terms.length > MOST_TERMS) words.push(`+ ${plural(terms.length - MOST_TERMS, "more term")}`);
  if (constant !== 0 || terms.length === 0) words.push(signed(constant, String(Math.abs(constant))));
  return words.join(" ").replace(/^\+ /, "").replace(/^- /, "-");
}
