import { frame, rect } from "@observablehq/plot";
import { COLORS, draw, figure, note, scrolling, WIDTH, wideFigure } from "./figure.js";
import { LABEL_FONT, labelAxis } from "./labels.js";
import { formatNumber, html, type Markup } from "./markup.js";
import { describeZeros, isNoise } from "./noise.js";
import type { NamedMatrix } from "./report.js";

/** Cells along a side. Each is an SVG element, so this bounds the page at a few hundred kilobytes. */
const MAX_CELLS = 64;
/** A cell this far below the largest would be drawn fully transparent. */
const INVISIBLE = 1 / 512;
/** Room for half of the last tick. */
const MARGIN = 24;

export function heatMapFigure(matrix: NamedMatrix, order: number): Markup {
  const caption = `Entries of ${matrix.name}`;
  const stride = Math.ceil(order / MAX_CELLS);
  const side = Math.ceil(order / stride);
  const pooled = pool(matrix, stride, side);
  const largest = pooled.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (isNoise(largest, matrix.noise)) return figure(caption, note(describeZeros(largest)));
  const cells = Array.from(pooled, (value, k) => ({
    value,
    row: k % side,
    col: Math.floor(k / side),
  })).filter(({ value }) => Math.abs(value) > INVISIBLE * largest);
  const edge = (cell: number): number => Math.min(cell * stride, order) + 0.5;

  const named = matrix.labels?.length === order ? labelAxis(matrix.labels, stride) : undefined;
  const axis = named?.scale ?? {
    domain: [0.5, order + 0.5],
    ticks: Math.min(order, 8),
    tickFormat: "d",
    tickSize: 0,
    label: null,
  };
  const [marginLeft, marginBottom] = [named?.margin ?? 56, named?.margin ?? 24];
  const length = Math.max(WIDTH - marginLeft - MARGIN, named?.length ?? 0);
  const width = marginLeft + length + MARGIN;
  const svg = draw("Heat map", {
    width,
    height: 4 + length + marginBottom,
    marginTop: 4,
    marginRight: MARGIN,
    marginLeft,
    marginBottom,
    // Scaled up, the names would be huge; scaled down, many of them could not be read.
    ...(named && {
      style: { ...LABEL_FONT, maxWidth: `${width}px`, minWidth: `${width > WIDTH ? width : 0}px` },
    }),
    x: { ...axis, tickRotate: named ? -90 : 0 },
    y: { ...axis, reverse: true },
    color: { type: "identity" },
    opacity: { type: "identity" },
    marks: [
      rect(cells, {
        x1: (cell) => edge(cell.col),
        x2: (cell) => edge(cell.col + 1),
        y1: (cell) => edge(cell.row),
        y2: (cell) => edge(cell.row + 1),
        fill: (cell) => (cell.value > 0 ? COLORS.blue : COLORS.orange),
        fillOpacity: (cell) => Number((Math.abs(cell.value) / largest).toFixed(3)),
        shapeRendering: "crispEdges",
      }),
      frame({ strokeOpacity: 0.3 }),
    ],
  });
  const ramp = `linear-gradient(90deg,${COLORS.orange},transparent,${COLORS.blue})`;
  return (width > WIDTH ? wideFigure : figure)(
    caption,
    width > WIDTH ? scrolling(caption, svg) : svg,
    html`<p class="ramp">${formatNumber(-largest, 3)}<i style="background:${ramp}"></i>${formatNumber(largest, 3)}</p>`,
    stride > 1 &&
      note(
        `Each cell shows the largest in magnitude of ${stride} × ${stride} entries${named ? ", and is named after its first" : ""}.`,
      ),
  );
}

/** The entry of largest magnitude in each stride x stride tile. A mean would hide a sparse pattern. */
function pool({ blocks, values }: NamedMatrix, stride: number, side: number): Float64Array {
  const pooled = new Float64Array(side * side);
  const put = (row: number, col: number, value: number): void => {
    const k = Math.floor(row / stride) + side * Math.floor(col / stride);
    if (Math.abs(value) > Math.abs(pooled[k])) pooled[k] = value;
  };
  let start = 0;
  blocks.forEach(({ kind, size }, b) => {
    for (let j = 0; j < size; j++) {
      if (kind === "diagonal") put(start + j, start + j, values[b][j]);
      else for (let i = 0; i < size; i++) put(start + i, start + j, values[b][i + size * j]);
    }
    start += size;
  });
  return pooled;
}
