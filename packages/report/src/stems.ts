import { ruleX, ruleY } from "@observablehq/plot";
import { COLORS, countAxis, draw, figure, MAX_POINTS, note } from "./figure.js";
import { labelAxis } from "./labels.js";
import { formatNumber, type Markup } from "./markup.js";
import type { NamedVector } from "./report.js";

export function stemFigure({ name, values, labels }: NamedVector): Markup {
  // Each stem spans the values of its group, so that thinning hides no spike.
  const stride = Math.ceil(values.length / MAX_POINTS);
  const stems = Array.from({ length: Math.ceil(values.length / stride) }, (_, k) => {
    const group: number[] = Array.prototype.slice.call(values, k * stride, (k + 1) * stride);
    return { index: k * stride + 1, low: Math.min(0, ...group), high: Math.max(0, ...group) };
  });
  const named = labelAxis(labels, values.length);
  const strokeWidth = Math.min(12, Math.max(1, 240 / stems.length));
  const svg = draw("Values", {
    marginLeft: 56,
    marginBottom: named?.margin ?? 38,
    x: named ? { ...named.scale, tickRotate: -90 } : countAxis("in the file's order", 1, values.length),
    y: { grid: true, label: null, nice: true, tickFormat: (value: number) => formatNumber(value, 4) },
    marks: [
      ruleX(stems, { x: "index", y1: 0, y2: "high", stroke: COLORS.blue, strokeWidth }),
      ruleX(stems, { x: "index", y1: "low", y2: 0, stroke: COLORS.orange, strokeWidth }),
      ruleY([0], { strokeOpacity: 0.5 }),
    ],
  });
  return figure(`Values of ${name}`, svg, stride > 1 && note(`Each stem spans ${stride} values.`));
}
