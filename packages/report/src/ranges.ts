import { DEFAULT_TOLERANCE } from "@sdproj/model";
import { barTable, MAX_ROWS } from "./bar-table.js";
import { COLORS, legend, note, wideFigure } from "./figure.js";
import { formatCount, formatNumber, type Markup } from "./markup.js";
import { DIGITS, differ, withoutNoise } from "./noise.js";
import type { Summary } from "./report.js";

const MOVABLE = { name: "can move", color: COLORS.blue };
const FIXED = { name: "the same in every optimum", color: COLORS.grey };
/** The ranges are the whole point of their report, so more of them are listed than of other things. */
const MAX_RANGES = 5 * MAX_ROWS;

/** An interval for each variable, the widest first. */
export function rangesFigure(ranges: NonNullable<Summary["ranges"]>): Markup {
  const intervals = Object.entries(ranges).map(([name, [least, greatest]]) => {
    const [low, high] = [least ?? -Infinity, greatest ?? Infinity];
    const moves = !Number.isFinite(high - low) || differ(low, high, DEFAULT_TOLERANCE);
    return { name, low, high, width: moves ? Math.min(high - low, Number.MAX_VALUE) : 0 };
  });
  const rows = intervals
    .sort((a, b) => b.width - a.width)
    .slice(0, MAX_RANGES)
    .map(({ name, low, high, width }) => {
      const ends = [low, high].map((end) => withoutNoise(end, DEFAULT_TOLERANCE));
      return {
        name,
        cells: ends.map((end) => (Number.isFinite(end) ? formatNumber(end, DIGITS + 2) : "no bound")),
        bar: { low: ends[0], high: ends[1], color: (width > 0 ? MOVABLE : FIXED).color },
      };
    });
  const movable = intervals.filter(({ width }) => width > 0).length;
  const caption = "Ranges over the optimal set";
  return wideFigure(
    caption,
    barTable(caption, ["least", "greatest"], rows),
    legend([MOVABLE, FIXED]),
    note(`${formatCount(movable)} of ${formatCount(intervals.length)} can move.`),
    movable > 1 &&
      note("Each range holds by itself: values from two ranges need not occur in the same optimum."),
    intervals.length > MAX_RANGES && note(`These are the ${formatCount(MAX_RANGES)} widest.`),
  );
}
