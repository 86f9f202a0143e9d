import { dot } from "@observablehq/plot";
import type { Backend } from "@sdproj/linalg";
import { COLORS, countAxis, draw, figure, legend, logAxis, note, thin, WIDTH } from "./figure.js";
import { formatNumber, type Markup } from "./markup.js";
import type { NamedMatrix } from "./report.js";

const POSITIVE = { name: "positive", color: COLORS.blue };
const NEGATIVE = { name: "negative (magnitude shown)", color: COLORS.orange };
const ZERO = { name: "zero to rounding", color: COLORS.grey };

export function spectrumFigure(matrix: NamedMatrix, backend: Backend): Markup {
  const caption = `Eigenvalues of ${matrix.name}`;
  const values = eigenvalues(matrix, backend);
  if (!values) return figure(caption, note("The eigenvalues could not be computed."));
  const [largest, smallest] = [values[0], values[values.length - 1]];
  // An eigensolver's error is about n eps ||A||, so the sign of anything smaller means nothing.
  const rounding = values.length * Number.EPSILON * Math.max(largest, -smallest);
  if (rounding === 0) return figure(caption, note("Every eigenvalue is zero."));

  const points = thin(
    values.map((value, i) => ({
      index: i + 1,
      size: Math.max(Math.abs(value), rounding),
      kind: Math.abs(value) <= rounding ? ZERO : value > 0 ? POSITIVE : NEGATIVE,
    })),
  );
  const svg = draw("Eigenvalues on a logarithmic scale", {
    height: WIDTH - 60,
    marginLeft: 48,
    marginBottom: 38,
    x: countAxis("largest to smallest", 1, values.length),
    y: logAxis(points.map((point) => point.size)),
    color: { type: "identity" },
    marks: [
      dot(points, {
        x: "index",
        y: "size",
        fill: (point) => point.kind.color,
        r: points.length > 60 ? 2 : 4,
      }),
    ],
  });
  return figure(
    caption,
    svg,
    legend([...new Set(points.map((point) => point.kind))]),
    note(`Largest ${formatNumber(largest, 4)}, smallest ${formatNumber(smallest, 4)}.`),
  );
}

/** Those of all blocks together, in descending order. */
function eigenvalues({ blocks, values }: NamedMatrix, backend: Backend): number[] | undefined {
  const all: number[] = [];
  for (const [b, { kind, size }] of blocks.entries()) {
    const entries = Float64Array.from(values[b]);
    const spectrum = kind === "psd" ? new Float64Array(size) : entries;
    if (kind === "psd" && !backend.eigen(size, entries, spectrum, false)) return undefined;
    for (const value of spectrum) all.push(value);
  }
  return all.sort((a, b) => b - a);
}
