import type { ScaleOptions } from "@observablehq/plot";

/** More labels than this along an axis would overlap. */
const MAX_LABELS = 24;
const MAX_LABEL_LENGTH = 12;

/** An axis with a name at each of 1 to `count`, and the margin that the names need. None if they do not fit. */
export function labelAxis(
  labels: readonly string[] | undefined,
  count: number,
): { scale: ScaleOptions; margin: number } | undefined {
  if (labels?.length !== count || count > MAX_LABELS) return undefined;
  const names = labels.map(shorten);
  return {
    scale: {
      domain: [0.5, count + 0.5],
      ticks: names.map((_, i) => i + 1),
      tickFormat: (position: number) => names[position - 1],
      tickSize: 0,
      label: null,
    },
    margin: 16 + 7 * Math.max(...names.map((name) => name.length)),
  };
}

function shorten(label: string): string {
  const characters = [...label.replace(/\s+/g, " ")];
  if (characters.length > MAX_LABEL_LENGTH) characters.splice(MAX_LABEL_LENGTH - 1, Infinity, "…");
  return characters.join("");
}
