import { COLORS, scrolling } from "./figure.js";
import { html, type Markup } from "./markup.js";

/** More rows than anyone would scroll through. */
export const MAX_ROWS = 200;

export interface BarRow {
  readonly name: string;
  readonly cells: readonly string[];
  /** An infinite end is drawn as an arrow. A row with no bar has only its numbers. */
  readonly bar?: { readonly low: number; readonly high: number; readonly color: string };
}

/** The share of the axis that an unbounded bar adds beyond the finite ends. */
const OVERHANG = 0.15;

/** A bar chart on one axis. It is a table and not SVG, so that the browser lays out names of any length or script. */
export function barTable(description: string, heads: readonly string[], rows: readonly BarRow[]): Markup {
  const percent = axis(rows.flatMap(({ bar }) => (bar ? [bar.low, bar.high] : [])));
  const drawBar = ({ low, high, color }: NonNullable<BarRow["bar"]>): Markup => {
    const open = [low === -Infinity && "no-least", high === Infinity && "no-greatest"].filter(Boolean);
    const width = (percent(high) - percent(low)).toFixed(2);
    return html`<i class="${open.join(" ")}" style="left:${percent(low)}%;width:${width}%;background:${color}"></i>`;
  };
  const body = rows.map(
    ({
      name,
      cells,
      bar,
    }) => html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}
<td class="bar"><div><span style="left:${percent(0)}%"></span>${bar && drawBar(bar)}</div></td></tr>`,
  );
  const head = html`<tr><td></td>${heads.map((text) => html`<th scope="col">${text}</th>`)}<td class="bar"></td></tr>`;
  return scrolling(description, html`<table class="bars">${heads.length > 0 && head}${body}</table>`);
}

export function barFromZero(value: number): BarRow["bar"] {
  if (value === 0) return undefined;
  return {
    low: Math.min(0, value),
    high: Math.max(0, value),
    color: value > 0 ? COLORS.blue : COLORS.orange,
  };
}

/** Places a value, in percent, on an axis that holds zero and all the ends. */
function axis(ends: readonly number[]): (value: number) => number {
  const finite = ends.filter(Number.isFinite);
  // In units of the largest end, so that the span cannot overflow.
  const unit = Math.max(0, ...finite.map(Math.abs)) || 1;
  const low = Math.min(0, ...finite) / unit - (ends.includes(-Infinity) ? OVERHANG : 0);
  const high = Math.max(0, ...finite) / unit + (ends.includes(Infinity) ? OVERHANG : 0);
  return (value) =>
    Math.round((1e4 * (Math.min(Math.max(value / unit, low), high) - low)) / (high - low || 1)) / 100;
}
