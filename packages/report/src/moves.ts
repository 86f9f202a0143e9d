import { barFromZero, barTable, MAX_ROWS } from "./bar-table.js";
import { figure, note } from "./figure.js";
import { formatCount, formatNumber, type Markup } from "./markup.js";
import { DIGITS, differ, withoutNoise } from "./noise.js";
import type { NamedMatrix, NamedVector } from "./report.js";

interface Move {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

const size = ({ from, to }: Omit<Move, "name">): number => Math.abs(to - from);

/** Counts the entries that left their targets and keeps the largest moves, since a matrix may have millions. */
class Moves {
  entries = 0;
  moved = 0;
  private kept: Move[] = [];
  private least = 0;

  constructor(private readonly noise?: number) {}

  add(from: number, to: number, name: () => string): void {
    this.entries++;
    if (!differ(from, to, this.noise)) return;
    this.moved++;
    if (size({ from, to }) <= this.least) return;
    this.kept.push({ name: name(), from, to: withoutNoise(to, this.noise) });
    if (this.kept.length < 2 * MAX_ROWS) return;
    this.kept = this.largest();
    this.least = size(this.kept[MAX_ROWS - 1]);
  }

  largest(): Move[] {
    return this.kept.toSorted((a, b) => size(b) - size(a)).slice(0, MAX_ROWS);
  }
}

export function vectorMoves({ name, values, labels, noise }: NamedVector, target: ArrayLike<number>): Moves {
  const moves = new Moves(noise);
  for (let i = 0; i < values.length; i++)
    moves.add(target[i], values[i], () => labels?.[i] ?? `${name} ${i + 1}`);
  return moves;
}

/** A symmetric pair counts once. Rows without labels are counted from 1 across the blocks, as in the heat map. */
export function matrixMoves(
  { blocks, values, labels, noise }: NamedMatrix,
  target: readonly ArrayLike<number>[],
): Moves {
  const moves = new Moves(noise);
  let start = 0;
  const label = (i: number): string => labels?.[start + i] ?? String(start + i + 1);
  blocks.forEach(({ kind, size }, b) => {
    for (let j = 0; j < size; j++) {
      for (let i = kind === "psd" ? 0 : j; i <= j; i++) {
        const at = kind === "psd" ? i + size * j : j;
        moves.add(target[b][at], values[b][at], () => `${label(i)}, ${label(j)}`);
      }
    }
    start += size;
  });
  return moves;
}

export function movesFigure(name: string, moves: Moves): Markup {
  const caption = `What moved in ${name}`;
  if (moves.moved === 0) return figure(caption, note("Nothing moved by more than the solver's accuracy."));
  const rows = moves.largest().map(({ name, from, to }) => ({
    name,
    cells: [
      formatNumber(from, DIGITS),
      formatNumber(to, DIGITS),
      (to > from ? "+" : "") + formatNumber(to - from, 3),
    ],
    bar: barFromZero(to - from),
  }));
  const order =
    moves.moved > rows.length ? `These are the ${rows.length} largest moves.` : "The largest is first.";
  return figure(
    caption,
    barTable(caption, ["from", "to", "by"], rows),
    note(`${formatCount(moves.moved)} of ${formatCount(moves.entries)} moved. ${order}`),
  );
}
