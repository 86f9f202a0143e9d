import type { Backend } from "@sdproj/linalg";
import { blockLength, InputError, type Progress } from "@sdproj/model";
import { MAX_ROWS } from "./bar-table.js";
import { conflictFigure } from "./conflict.js";
import { convergenceFigure } from "./convergence.js";
import { figure, note } from "./figure.js";
import { heatMapFigure } from "./heat-map.js";
import { html, Markup } from "./markup.js";
import { matrixMoves, movesFigure, vectorMoves } from "./moves.js";
import { numbersFigure } from "./numbers.js";
import { rangesFigure } from "./ranges.js";
import type { NamedMatrix, NamedVector, Report } from "./report.js";
import { spectrumFigure } from "./spectrum.js";
import { stemFigure } from "./stems.js";
import { FIGURE_STYLE, PAGE_STYLE } from "./style.js";
import { hasSolution, summaryCard } from "./summary.js";
import { valuesFigure } from "./values.js";

type Card = Markup | false | undefined;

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
  const { summary, history, matrices, vectors = [] } = report;
  const { conflict, ranges } = summary;
  if (!hasSolution(summary)) return grid([summaryCard(summary), conflict && conflictFigure(conflict)]);
  return grid([
    summaryCard(summary),
    ranges && rangesFigure(ranges),
    ...vectors.flatMap(vectorFigures),
    ...matrices.flatMap((matrix) => matrixFigures(matrix, backend)),
    history.length > 0 && convergenceFigure(history),
  ]);
}

/** The convergence plot alone, as one HTML element. It is cheap enough to redraw while a run goes on. */
export function renderConvergence(history: readonly Progress[]): string {
  return grid([convergenceFigure(history)]);
}

function grid(cards: Card[]): string {
  return html`<div class="sdproj-report"><style>${new Markup(FIGURE_STYLE)}</style>${cards}</div>`.text;
}

function matrixFigures(matrix: NamedMatrix, backend: Backend): Card[] {
  const { name, blocks, values, target } = matrix;
  const fits = (arrays: readonly ArrayLike<number>[]): boolean =>
    arrays.length === blocks.length && blocks.every((block, b) => arrays[b].length === blockLength(block));
  if (!fits(values)) throw new InputError(`the values of ${name} do not have the sizes of its blocks`);
  if (target && !fits(target))
    throw new InputError(`the target of ${name} does not have the sizes of its blocks`);
  const order = blocks.reduce((sum, block) => sum + block.size, 0);
  if (order === 0) return [];
  if (!values.every(allFinite)) return [notFinite(name)];
  return [
    target && movesFigure(name, matrixMoves(matrix, target)),
    target && numbersFigure(matrix, target),
    heatMapFigure(matrix, order),
    spectrumFigure(matrix, backend),
  ];
}

function vectorFigures(vector: NamedVector): Card[] {
  const { name, values, labels, target } = vector;
  if (target && target.length !== values.length) {
    throw new InputError(`the target of ${name} does not have the length of its values`);
  }
  if (values.length === 0) return [];
  if (!allFinite(values)) return [notFinite(name)];
  const isNamed = labels?.length === values.length;
  return [
    target && movesFigure(name, vectorMoves(vector, target)),
    isNamed && valuesFigure(vector, labels),
    (!isNamed || values.length > MAX_ROWS) && stemFigure(vector),
  ];
}

function allFinite(values: ArrayLike<number>): boolean {
  return Array.prototype.every.call(values, Number.isFinite);
}

function notFinite(name: string): Markup {
  return figure(name, note("Some entries are not finite, so nothing is drawn."));
}
