import { lineY, plot, text } from "@observablehq/plot";
import { parseHTML } from "linkedom";

const COLORS = ["#8b93a1", "#12a37f", "#2f7ed8", "#e8710a", "#a463f2"];

export interface ProfilePoint {
  readonly solver: string;
  readonly ratio: number;
  readonly share: number;
}

/**
 * Dolan and Moré's performance profile: the share of the problems that each solver finishes within a given
 * multiple of the best time. `seconds` has each solver's times in the same order, with Infinity for a failure.
 */
export function performanceProfile(seconds: Record<string, number[]>): ProfilePoint[] {
  const all = Object.values(seconds);
  return Object.entries(seconds).flatMap(([solver, times]) => {
    const ratios = times.map((time, at) => time / Math.min(...all.map((other) => other[at])));
    const steps = [...new Set([1, ...ratios.filter(Number.isFinite)])].sort((a, b) => a - b);
    return steps.map((ratio) => ({
      solver,
      ratio,
      share: ratios.filter((other) => other <= ratio).length / times.length,
    }));
  });
}

export function profileSvg(seconds: Record<string, number[]>): string {
  const solvers = Object.keys(seconds);
  const points = performanceProfile(seconds);
  const end = 1.1 * Math.max(2, ...points.map(({ ratio }) => ratio));
  const lines = points.flatMap((point, at) =>
    points[at + 1]?.solver === point.solver ? [point] : [point, { ...point, ratio: end }],
  );
  const svg = plot({
    document: parseHTML("<!doctype html><html></html>").document,
    width: 640,
    height: 340,
    marginBottom: 42,
    marginTop: 30,
    marginLeft: 54,
    style: { fontSize: "13px", color: "#333", background: "white" },
    x: {
      type: "log",
      domain: [1, end],
      label: "time over the fastest solver's",
      labelAnchor: "center",
      labelArrow: false,
      tickFormat: "~g",
      grid: true,
    },
    y: { domain: [0, 1], label: "share of the problems", labelArrow: false, tickFormat: "%", grid: true },
    color: { domain: solvers, range: COLORS },
    marks: [
      lineY(lines, { x: "ratio", y: "share", stroke: "solver", curve: "step-after", strokeWidth: 2.5 }),
      text(solvers, {
        x: end,
        y: (_, at) => 0.08 * (solvers.length - at),
        fill: (name) => name,
        textAnchor: "end",
        dx: -8,
        fontWeight: "bold",
      }),
    ],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${svg.outerHTML}\n`;
}
