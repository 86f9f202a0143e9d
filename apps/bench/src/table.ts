export type Cell = string | number | null | undefined;

/** Small numbers are errors, of which two digits tell enough. Others are values, to compare with references. */
export function formatCell(cell: Cell): string {
  if (cell === null || cell === undefined) return "-";
  if (typeof cell === "string") return cell.replaceAll("|", "\\|").replaceAll("\n", " ");
  if (cell !== 0 && Math.abs(cell) < 1e-3) return cell.toExponential(1);
  return String(Number(cell.toPrecision(9)));
}

/** A Markdown table with a column for each key that any row has, padded so that it reads as plain text too. */
export function markdownTable(rows: readonly Record<string, Cell>[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const body = rows.map((row) => columns.map((column) => formatCell(row[column])));
  const widths = columns.map((column, j) => Math.max(column.length, ...body.map((cells) => cells[j].length)));
  return [columns, widths.map((width) => "-".repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, j) => cell.padEnd(widths[j])).join(" | ")} |`)
    .join("\n");
}
