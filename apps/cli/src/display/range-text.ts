import type { ResultSummary } from "@sdproj/io";
import { table } from "./preview.js";
import { summaryLines } from "./summary-text.js";
import { plural, printableName, significant } from "./text.js";

/** An end is infinite where there is no bound, and NaN where it was not found. */
export interface NamedRange {
  readonly name: string;
  readonly least: number;
  readonly greatest: number;
}

const DIGITS = 8;

/** The summary, then the variables that can move, those that are undecided, and the rest. */
export function rangeLines(
  summary: ResultSummary,
  ranges: readonly NamedRange[],
  tolerance: number,
): string[] {
  const show = (end: number): string => {
    if (Number.isNaN(end)) return "not found";
    if (!Number.isFinite(end)) return "no bound";
    return Math.abs(end) <= tolerance ? "0" : significant(end, DIGITS);
  };
  const verdict = ({ least, greatest }: NamedRange): "movable" | "undecided" | "fixed" => {
    if (least === -Infinity || greatest === Infinity) return "movable";
    if (Number.isNaN(greatest - least)) return "undecided";
    return greatest - least > tolerance * Math.max(1, Math.abs(least), Math.abs(greatest))
      ? "movable"
      : "fixed";
  };
  const section = (kind: ReturnType<typeof verdict>, title: string, heads: string[]): string[] => {
    const rows = ranges
      .filter((range) => verdict(range) === kind)
      .map(({ name, least, greatest }) => [
        printableName(name),
        ...[least, greatest].slice(0, heads.length).map(show),
      ]);
    if (rows.length === 0) return [];
    return [
      "",
      `${title} (${rows.length} of ${plural(ranges.length, "variable")}):`,
      ...table([["", ...heads], ...rows]),
    ];
  };
  return summaryLines(summary).concat(
    section("movable", "Can move", ["least", "greatest"]),
    section("undecided", "Not found", ["least", "greatest"]),
    section("fixed", "The same in every optimum", ["value"]),
  );
}
