import { ruleX, ruleY } from "@observablehq/plot";
import { COLORS, countAxis, draw, figure, MAX_POINTS, note } from "./figure.js";
import { formatNumber, type Markup } from "./markup.js";
import { describeZeros, isNoise } from "./noise.js";
import type { NamedVector } from "./report.js";

export function stemFigure({ name, values, noise }: NamedVector): Markup {
  const caption = `Values of ${name}`;
  // Each stem spans the values of its group, so that thinning hides no spike.
  const stride = Math.ceil(values.length / MAX_POINTS);
  const stems = Array.from({ length: Math.ceil(values.length / stride) }, (_, k) => {
    const group: number[] = Array.prototype.slice.call(values, k * stride, (k + 1) * stride);
    return { index: k * stride + 1, low: Math.min(0, ...group), high: Math.max(0, ...group) };
  });
  const largest = Math.max(...stems.map(({ low, high }) => Math.max(-low, high)));
  if (isNoise(largest, noise)) return figure(caption, note(describeZeros(largest)));

  const strokeWidth = Math.min(12, Math.max(1, 240 / stems.length));
  const svg = draw("Values", {
    // Room for the longest tick, which is like -9000000.
    marginLeft: 76,
    marginRight: 28,
    marginBottom: 38,
    x: countAxis("in the file's order", 1, values.length),
    y: { grid: true, label: null, nice: true, tickFormat: (value: number) => formatNumber(value, 4) },
    marks: [
      ruleX(stems, { x: "index", y1: 0, y2: "high", stroke: COLORS.blue, strokeWidth }),
      ruleX(stems, { x: "index", y1: "low", y2: 0, stroke: COLORS.orange, strokeWidth }),
      ruleY([0], { strokeOpacity: 0.5 }),
    ],
  });
  return figure(caption, svg, stride > 1 && note(`Each stem spans ${stride} values.`));
}
