import type { ScaleOptions } from "@observablehq/plot";
import stringWidth from "string-width";

/** Nothing here can measure text. In a monospaced font it can be counted: a wide character takes two columns. */
export const LABEL_FONT = { fontSize: "11px", fontFamily: "ui-monospace, monospace" };
const COLUMN_WIDTH = 6.7;
const LINE_HEIGHT = 14;
const MAX_COLUMNS = 24;

/** An axis from 1 that names every `stride`-th place, with the margin and the length that the names need. */
export function labelAxis(
  labels: readonly string[],
  stride: number,
): { scale: ScaleOptions; margin: number; length: number } {
  const names = distinctNames(labels.filter((_, i) => i % stride === 0));
  return {
    scale: {
      domain: [0.5, labels.length + 0.5],
      ticks: names.map((_, k) => k * stride + 1),
      tickFormat: (position: number) => names[(position - 1) / stride],
      tickSize: 0,
      label: null,
    },
    margin: Math.ceil(16 + COLUMN_WIDTH * Math.max(...names.map((name) => stringWidth(name)))),
    length: LINE_HEIGHT * names.length,
  };
}

/** Short names. Those that shortening would confuse keep the part where they differ, or else get a number. */
function distinctNames(labels: readonly string[]): string[] {
  const segmenter = new Intl.Segmenter();
  const split = labels.map((label) =>
    Array.from(segmenter.segment(label.replace(/\s+/g, " ")), ({ segment }) => segment),
  );
  const short = split.map(shorten);
  const names = split.map((characters, k) => {
    const twins = split.filter((_, other) => short[other] === short[k]);
    const differs = characters.findIndex((character, i) => twins.some((twin) => twin[i] !== character));
    return differs < 0 ? short[k] : shorten(["…", ...characters.slice(Math.max(0, differs - 4))]);
  });
  return names.map((name, k) => (names.indexOf(name) < k ? `${name} (${k + 1})` : name));
}

/** Cuts the middle, since the names in a family mostly differ at one end. */
function shorten(characters: readonly string[]): string {
  const whole = characters.join("");
  if (stringWidth(whole) <= MAX_COLUMNS) return whole;
  const end = (from: readonly string[]): string[] => {
    let columns = 0;
    return from.filter((character) => {
      columns += stringWidth(character);
      return columns < MAX_COLUMNS / 2;
    });
  };
  return [...end(characters), "…", ...end(characters.toReversed()).reverse()].join("");
}
