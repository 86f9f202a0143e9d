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

/** The second reading if the first fails, and the first's fault if both do. */
function orElse(first: () => MatrixLayout, second: () => MatrixLayout): MatrixLayout {
  try {
    return first();
  } catch (error) {
    try {
      return second();
    } catch {
      throw error;
    }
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
  if (inner.length < 3 || inner.length === rows.length) return findAmong(rows);
  return orElse(
    () => findAmong(rows),
    () => findAmong(inner),
  );
}
