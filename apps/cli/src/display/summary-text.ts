import type { ResultSummary } from "@sdproj/io";
import type { SideReport } from "@sdproj/model";
import type { Outcome } from "../jobs/job.js";
import { isInfeasible } from "../status.js";
import { magnitude, plural, significant, wrap } from "./text.js";

const LABEL_WIDTH = 15;
const MESSAGE_WIDTH = 80 - LABEL_WIDTH;

type Row = readonly [label: string, text: string | false];

/** The summary for a reader: the verdict, what the solution sets are like, then the figures. */
export function summaryLines(summary: ResultSummary, sides?: Outcome["sides"]): string[] {
  const { status, message, dimacs, iterations, seconds, backend } = summary;
  const answer: Row[] = [
    ...answerRows(summary, sides),
    ["DIMACS errors", dimacs.some((error) => error !== null) && dimacs.map(magnitude).join("  ")],
  ];
  const rows: Row[] = [
    ["status", status],
    ...wrap(message, MESSAGE_WIDTH).map((line): Row => ["", line]),
    ...(isInfeasible(status) ? [] : answer),
    [
      "work",
      `${iterations > 0 ? `${plural(iterations, "iteration")} in ` : ""}${seconds.toFixed(2)} s on ${backend}`,
    ],
  ];
  return rows.filter(([, text]) => text).map(([label, text]) => label.padEnd(LABEL_WIDTH) + text);
}

/** Text beside a label, wrapped to the summary's width. */
export function labelled(label: string, text: string): string[] {
  return wrap(text, MESSAGE_WIDTH).map((line, k) => (k === 0 ? label : "").padEnd(LABEL_WIDTH) + line);
}

function answerRows({ status, objective, primal, dual }: ResultSummary, sides: Outcome["sides"]): Row[] {
  if (primal && !sides) return [["change", describeProjection({ ...primal, rank: null }, status)]];
  const sets = [primal, dual].flatMap((report, k) => (report && sides ? describeSet(sides[k], report) : []));
  return [
    ["objective", objective !== null && significant(objective, 10)],
    ...wrap(sets.join("; "), MESSAGE_WIDTH).map((line, k): Row => [k === 0 ? "solution set" : "", line]),
    ["primal", !!primal && describeProjection(primal, status)],
    ["dual", !!dual && describeProjection(dual, status)],
  ];
}

function describeSet(name: string, { status, dimension }: SideReport): string {
  if (status === "unattained") return `${name} appears to have no optimum`;
  if (dimension === null) return `whether ${name} is unique is undecided`;
  return dimension === 0 ? `${name} is unique` : `${name} has ${plural(dimension, "free direction")}`;
}

function describeProjection({ status, distance, errorEstimate, rank }: SideReport, overall: string): string {
  return [
    status !== overall && status,
    `distance ${significant(distance, 8)}`,
    errorEstimate === null ? "no error estimate" : `error about ${magnitude(errorEstimate)}`,
    rank !== null && `largest rank ${rank}`,
  ]
    .filter(Boolean)
    .join(", ");
}
