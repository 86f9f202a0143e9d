import type { Backend } from "@sdproj/linalg";
import { blockLength, InputError, type Progress } from "@sdproj/model";
import { convergenceFigure } from "./convergence.js";
import { figure, note } from "./figure.js";
import { heatMapFigure } from "./heat-map.js";
import { html, Markup } from "./markup.js";
import type { NamedMatrix, NamedVector, Report } from "./report.js";
import { spectrumFigure } from "./spectrum.js";
import { stemFigure } from "./stems.js";
import { FIGURE_STYLE, PAGE_STYLE } from "./style.js";
import { summaryCard } from "./summary.js";

/** A whole HTML page that has no script and loads nothing. The backend computes the eigenvalues. */
export function renderReport(report: Report, backend: Backend): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${report.title} · sdproj</title>
<style>${new Markup(PAGE_STYLE)}</style>
</head>
<body><main>
<h1>${report.title}</h1>
${new Markup(renderFigures(report, backend))}
</main></body>
</html>
`.text;
}

/** The report's summary and plots as one HTML element, with its styles, for a page of your own. */
export function renderFigures(report: Report, backend: Backend): string {
  const matrices = report.matrices.flatMap((matrix) => matrixFigures(matrix, backend));
  const vectors = (report.vectors ?? []).flatMap(vectorFigures);
  return grid([summaryCard(report.summary), convergenceFigure(report.history), ...matrices, ...vectors]);
}

/** The convergence plot alone, as one HTML element. It is cheap enough to redraw while a run goes on. */
export function renderConvergence(history: readonly Progress[]): string {
  return grid([convergenceFigure(history)]);
}

function grid(cards: Markup[]): string {
  return html`<div class="sdproj-report"><style>${new Markup(FIGURE_STYLE)}</style>${cards}</div>`.text;
}

function matrixFigures(matrix: NamedMatrix, backend: Backend): Markup[] {
  const { name, blocks, values } = matrix;
  if (values.length !== blocks.length || blocks.some((block, b) => values[b].length !== blockLength(block))) {
    throw new InputError(`the values of ${name} do not have the sizes of its blocks`);
  }
  const order = blocks.reduce((sum, block) => sum + block.size, 0);
  if (order === 0) return [];
  if (!values.every(allFinite)) return [notFinite(name)];
  return [heatMapFigure(matrix, order), spectrumFigure(matrix, backend)];
}

function vectorFigures(vector: NamedVector): Markup[] {
  if (vector.values.length === 0) return [];
  return [allFinite(vector.values) ? stemFigure(vector) : notFinite(vector.name)];
}

function allFinite(values: ArrayLike<number>): boolean {
  return Array.prototype.every.call(values, Number.isFinite);
}

function notFinite(name: string): Markup {
  return figure(name, note("Some entries are not finite, so nothing is drawn."));
}
