import { line, ruleX } from "@observablehq/plot";
import type { Progress } from "@sdproj/model";
import { COLORS, countAxis, draw, figure, legend, logAxis, note, thin } from "./figure.js";
import type { Markup } from "./markup.js";

const SERIES = [
  { key: "primalInfeasibility", name: "primal residual", color: COLORS.blue },
  { key: "dualInfeasibility", name: "dual residual", color: COLORS.orange },
  { key: "gap", name: "gap", color: COLORS.green },
  { key: "mu", name: "μ", color: COLORS.grey },
] as const;

/** Relative measures below this are rounding. Drawing them here keeps a zero on the axis. */
const FLOOR = 1e-17;
const CAPTION = "Convergence";

export function convergenceFigure(history: readonly Progress[]): Markup {
  const shown = thin(history);
  const points = SERIES.flatMap(({ key, color }) =>
    shown
      .filter((step) => Number.isFinite(step[key]))
      .map((step) => ({ ...step, color, value: Math.max(Math.abs(step[key]), FLOOR) })),
  );
  if (points.length === 0) return figure(CAPTION, note("The run took no iterations."));

  const starts = shown.filter((step, i) => i === 0 || step.phase !== shown[i - 1].phase);
  const svg = draw("Residuals, gap and μ by iteration", {
    marginLeft: 48,
    marginBottom: 38,
    x: countAxis("iteration", shown[0].iteration, shown[shown.length - 1].iteration),
    y: logAxis(points.map((point) => point.value)),
    color: { type: "identity" },
    marks: [
      ruleX(starts.slice(1), {
        x: (step) => step.iteration - 0.5,
        strokeDasharray: "3 3",
        strokeOpacity: 0.5,
      }),
      // Each phase measures a problem of its own, so no line joins two of them.
      line(points, {
        x: "iteration",
        y: "value",
        z: (point) => `${point.color} ${starts.findLastIndex((start) => start.iteration <= point.iteration)}`,
        stroke: "color",
        strokeWidth: 2,
      }),
    ],
  });
  const phases = starts.map((step) => `${step.phase} (from ${step.iteration})`).join(", ");
  return figure(CAPTION, svg, legend(SERIES), starts.length > 1 && note(`Phases: ${phases}.`));
}
