import { figure, note, scrolling } from "./figure.js";
import { formatCount, html, type Markup } from "./markup.js";
import type { Summary } from "./report.js";

export function conflictFigure({ rows, bounds }: NonNullable<Summary["conflict"]>): Markup | false {
  if (rows.length + bounds.length === 0) return false;
  return figure(
    "The conflict",
    list("Constraints", rows),
    list("Bounds", bounds),
    note("These cannot all hold."),
  );
}

function list(title: string, names: readonly string[]): Markup | false {
  const items = html`<ul class="names">${names.map((name) => html`<li>${name}</li>`)}</ul>`;
  return names.length > 0 && html`<h4>${title} (${formatCount(names.length)})</h4>${scrolling(title, items)}`;
}
