import { barFromZero, barTable, MAX_ROWS } from "./bar-table.js";
import { figure, note } from "./figure.js";
import { formatCount, formatNumber, type Markup } from "./markup.js";
import { DIGITS, withoutNoise } from "./noise.js";
import type { NamedVector } from "./report.js";

/** Each value by its name, in order; of many values, the largest. */
export function valuesFigure({ name, values, noise = 0 }: NamedVector, labels: readonly string[]): Markup {
  const isCut = values.length > MAX_ROWS;
  const order = Array.from(values, (_, i) => i);
  if (isCut) order.sort((i, j) => Math.abs(values[j]) - Math.abs(values[i])).splice(MAX_ROWS);
  const rows = order.map((i) => {
    const value = withoutNoise(values[i], noise);
    return { name: labels[i], cells: [formatNumber(value, DIGITS)], bar: barFromZero(value) };
  });
  const caption = `${isCut ? "Largest values" : "Values"} of ${name}`;
  return figure(
    caption,
    barTable(caption, [], rows),
    isCut && note(`The ${MAX_ROWS} of ${formatCount(values.length)} that are largest in magnitude.`),
    order.some((i) => withoutNoise(values[i], noise) !== values[i]) &&
      note(`Values up to ${formatNumber(noise, 2)} in magnitude are shown as 0.`),
  );
}
