import { type PlotOptions, plot, type ScaleOptions } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { html, Markup } from "./markup.js";

/** Distinct under the common kinds of colour blindness, and on light and dark pages. */
export const COLORS = { blue: "#2f7ed8", orange: "#e8710a", green: "#12a37f", grey: "#8b93a1" } as const;

/** Narrow enough to stay legible on a phone, where the page scales it down. */
export const WIDTH = 440;

/** More marks than this along an axis cannot be told apart, and only make the page heavy. */
export const MAX_POINTS = 600;

/** Draws on a document of its own, so that Node, a worker and a page all produce the same SVG. */
export function draw(description: string, options: PlotOptions): Markup {
  const { document } = parseHTML("<!doctype html><html></html>");
  const svg = plot({ width: WIDTH, height: 290, style: { fontSize: "12px" }, ...options, document });
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", description);
  return new Markup(svg.outerHTML);
}

export function figure(caption: string, ...content: (Markup | false)[]): Markup {
  return html`<figure><figcaption>${caption}</figcaption>${content}</figure>`;
}

/** A figure that takes a whole row of the page. */
export function wideFigure(caption: string, ...content: (Markup | false)[]): Markup {
  return html`<figure class="wide"><figcaption>${caption}</figcaption>${content}</figure>`;
}

/** A box for what may outgrow its card. It takes the focus, so that the keyboard can scroll it. */
export function scrolling(description: string, content: Markup): Markup {
  return html`<div class="scroll" role="region" tabindex="0" aria-label="${description}">${content}</div>`;
}

export function note(text: string): Markup {
  return html`<p class="note">${text}</p>`;
}

export function legend(entries: readonly { name: string; color: string }[]): Markup {
  const keys = entries.map(({ name, color }) => html`<li><i style="background:${color}"></i>${name}</li>`);
  return html`<ul class="legend">${keys}</ul>`;
}

/** A logarithmic axis that covers the positive values in whole decades. */
export function logAxis(values: readonly number[]): ScaleOptions {
  const low = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b))));
  const high = Math.max(low + 1, Math.ceil(Math.log10(values.reduce((a, b) => Math.max(a, b)))));
  const step = Math.ceil((high - low) / 8);
  const ticks: number[] = [];
  for (let power = high; power >= low; power--) if (power % step === 0) ticks.push(10 ** power);
  const tickFormat = (value: number): string => `1e${Math.round(Math.log10(value))}`;
  return { type: "log", domain: [10 ** low, 10 ** high], ticks, tickFormat, grid: true, label: null };
}

/** An axis for things that are counted, from `first` to `last`. */
export function countAxis(label: string, first: number, last: number): PlotOptions["x"] {
  // Long numbers need more room each.
  const ticks = Math.max(1, Math.min(last < 1000 ? 8 : 4, last - first));
  return {
    label,
    labelAnchor: "center",
    labelArrow: false,
    domain: [first, last],
    ticks,
    tickFormat: "d",
    inset: 8,
  };
}

/** Evenly spaced items, the first and last among them. */
export function thin<T>(items: readonly T[]): readonly T[] {
  if (items.length <= MAX_POINTS) return items;
  return Array.from(
    { length: MAX_POINTS },
    (_, i) => items[Math.round((i * (items.length - 1)) / (MAX_POINTS - 1))],
  );
}
