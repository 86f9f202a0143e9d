import type { SideReport } from "@sdproj/model";
import { formatNumber, html, type Markup } from "./markup.js";
import type { Summary } from "./report.js";

const DIMACS = [
  "primal residual",
  "X outside its cone",
  "dual residual",
  "S outside its cone",
  "duality gap",
  "complementarity",
];

const SIDE_ROWS: [string, (side: Partial<SideReport>) => string | undefined][] = [
  ["status", (side) => side.status?.replaceAll("_", " ")],
  ["distance to the target", (side) => number(side.distance, 8)],
  ["error estimate", (side) => number(side.errorEstimate, 2)],
  ["solution set", (side) => describeDimension(side.dimension)],
  ["largest rank", (side) => number(side.rank, 10)],
];

/** An infeasible run ends on some iterate, and nothing measured there describes the problem. */
export function hasSolution({ status }: Summary): boolean {
  return status !== "primal_infeasible" && status !== "dual_infeasible";
}

export function summaryCard(given: Summary): Markup {
  const summary = hasSolution(given)
    ? given
    : { ...given, objective: undefined, dimacs: undefined, primal: undefined, dual: undefined };
  const run = facts([
    ["objective", number(summary.objective, 10)],
    ["steps", summary.steps?.length ? summary.steps.join(" → ") : undefined],
    ["iterations", number(summary.iterations, 10)],
    ["seconds", number(summary.seconds, 3)],
    ["backend", summary.backend],
  ]);
  const errors = summary.dimacs && facts(summary.dimacs.map((error, i) => [DIMACS[i], number(error, 2)]));
  return html`<section class="summary">
<p class="status ${summary.status === "optimal" ? "good" : "doubtful"}">${summary.status.replaceAll("_", " ")}</p>
${summary.message !== undefined && html`<p>${summary.message}</p>`}${run}${sides(summary)}
${errors && html`<details><summary>DIMACS errors</summary>${errors}</details>`}</section>`;
}

function facts(rows: [string, string | undefined][]): Markup {
  const known = rows.filter(([, value]) => value !== undefined);
  return html`<table>${known.map(([name, value]) => html`<tr><th scope="row">${name}</th><td>${value}</td></tr>`)}</table>`;
}

function sides(summary: Summary): Markup | false {
  const names = (["primal", "dual"] as const).filter((name) => summary[name]);
  const rows = SIDE_ROWS.map(([title, read]) => {
    const values = names.map((name) => read(summary[name] ?? {}));
    const cells = values.map((value) => html`<td>${value ?? "unknown"}</td>`);
    return values.some(Boolean) && html`<tr><th scope="row">${title}</th>${cells}</tr>`;
  });
  const head = html`<tr><td></td>${names.map((name) => html`<th scope="col">${name}</th>`)}</tr>`;
  return names.length > 0 && html`<table>${names.includes("dual") && head}${rows}</table>`;
}

function number(value: number | null | undefined, digits: number): string | undefined {
  return typeof value === "number" ? formatNumber(value, digits) : undefined;
}

function describeDimension(dimension: number | null | undefined): string | undefined {
  if (typeof dimension !== "number") return undefined;
  return dimension === 0 ? "one point" : `dimension ${dimension}`;
}
