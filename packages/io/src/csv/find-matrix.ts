import { isNumeric } from "./cell-number.js";
import { isLabel, NAME_HEADER, splitComments } from "./labels.js";
import { checkSameOrder, findAmong, type MatrixLayout } from "./matrix-layout.js";
import { labelText, type SheetRow } from "./sheet.js";

/** Finds a matrix among a sheet's comments and captions. */
export function findMatrix(all: SheetRow[]): MatrixLayout {
  const mirrored = findMirrored(all);
  if (mirrored) return mirrored;
  const { rows, header } = splitComments(all);
  if (rows.length === all.length) return findUnderCaptions(all);
  // A label may start with "#" too.
  const layout = orElse(
    () => findUnderCaptions(rows),
    () => findUnderCaptions(all),
  );
  const names = header?.cells.map(labelText) ?? [];
  const isHeader = new Set(names).size === layout.rows.length && !names.some((name) => /^$|:$/.test(name));
  if (!isHeader || names.length !== layout.rows.length) return layout;
  if (layout.labels) checkSameOrder(layout.labels, names, layout.rows);
  return { ...layout, labels: layout.labels ?? names };
}

/** A second reading if the first fails, and the first's fault if both do. */
function orElse(first: () => MatrixLayout, second: () => MatrixLayout | undefined): MatrixLayout {
  try {
    return first();
  } catch (error) {
    try {
      const layout = second();
      if (layout) return layout;
    } catch {}
    throw error;
  }
}

/** The same names above and beside the matrix, of which some may look like values, as we write them. */
function findMirrored([{ cells }, ...rows]: SheetRow[]): MatrixLayout | undefined {
  const [corner, ...names] = cells;
  const isMirrored =
    names.length === rows.length &&
    rows.every((row, i) => row.cells[0] === names[i] && row.cells.length <= cells.length);
  if (!isMirrored || rows.length === 0 || !NAME_HEADER.test(corner)) return undefined;
  return { rows, columns: names.map((_, k) => k + 1), labels: names.map(labelText) };
}

/** A title or a note may have a number in a cell of its own, as in "Days,250". */
function findUnderCaptions(rows: SheetRow[]): MatrixLayout {
  const isCaption = ({ cells }: SheetRow): boolean => cells.length <= 2 && isLabel(cells[0]);
  const inner = rows.slice(
    rows.findIndex((row) => !isCaption(row)),
    rows.findLastIndex((row) => !isCaption(row)) + 1,
  );
  const hasCaptions = inner.length >= 3 && inner.length < rows.length;
  return orElse(
    () => findAmong(rows),
    () => findByLabel(inner) ?? (hasCaptions ? findAmong(inner) : undefined),
  );
}

/** A full matrix with text to its right, be it the labels or notes. Each row's label picks its column. */
function findByLabel([header, ...rows]: SheetRow[]): MatrixLayout | undefined {
  if (rows.length < 2) return undefined;
  const headed = new Map(header.cells.map((cell, column) => [cell, column]));
  const named = rows[0].cells.findIndex((_, k) =>
    rows.every(({ cells }) => isLabel(cells[k] ?? "") && headed.has(cells[k])),
  );
  if (named < 0) return undefined;
  const columns = rows.map(({ cells }) => headed.get(cells[named]) as number);
  const used = new Set(columns);
  const fits = ({ cells }: SheetRow): boolean =>
    columns.every((k) => cells[k]) && cells.every((cell, k) => used.has(k) || !isNumeric(cell));
  const hasText = rows.some(({ cells }) => !used.has(cells.length - 1));
  if (used.size < rows.length || !hasText || !rows.every(fits)) return undefined;
  return { rows, columns, labels: rows.map(({ cells }) => labelText(cells[named])) };
}
