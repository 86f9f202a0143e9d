import { note, scrolling, wideFigure } from "./figure.js";
import { formatCount, formatNumber, html, type Markup } from "./markup.js";
import { DIGITS, differ, withoutNoise } from "./noise.js";
import type { NamedMatrix } from "./report.js";

/** Rows and columns. A table of this order is already some 100 KB. */
const MAX_ORDER = 40;

/** A matrix of one block as numbers, with those marked that left the target. */
export function numbersFigure(
  { name, blocks, values, labels, noise }: NamedMatrix,
  target: readonly ArrayLike<number>[],
): Markup | false {
  const [{ kind, size }] = blocks;
  if (blocks.length > 1 || kind !== "psd") return false;
  const shown = Array.from({ length: Math.min(size, MAX_ORDER) }, (_, i) => i);
  const label = (i: number): string | number => labels?.[i] ?? i + 1;
  const cell = (at: number): Markup => {
    const [from, to] = [target[0][at], values[0][at]];
    const text = formatNumber(withoutNoise(to, noise), DIGITS);
    return differ(from, to, noise)
      ? html`<td><mark>${text}</mark><small>was ${formatNumber(from, DIGITS)}</small></td>`
      : html`<td>${text}</td>`;
  };
  const head = html`<tr><td></td>${shown.map((j) => html`<th scope="col">${label(j)}</th>`)}</tr>`;
  const rows = shown.map(
    (i) => html`<tr><th scope="row">${label(i)}</th>${shown.map((j) => cell(i + size * j))}</tr>`,
  );
  const caption = `The numbers of ${name}`;
  return wideFigure(
    caption,
    scrolling(caption, html`<table class="numbers">${head}${rows}</table>`),
    size > MAX_ORDER && note(`The first ${MAX_ORDER} of ${formatCount(size)} rows and columns.`),
  );
}
