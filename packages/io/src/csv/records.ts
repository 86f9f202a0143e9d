const QUOTE = '"';

export interface Records {
  readonly records: string[][];
  /** Where the first quoted cell starts that is not closed properly. */
  readonly unclosed?: number;
}

/**
 * Splits delimited text as in RFC 4180. As in spreadsheets, a quotation mark counts only at the start of a cell,
 * and blanks may follow the closing one.
 */
export function splitRecords(text: string, delimiter: string): Records {
  if (!text.includes(QUOTE)) return { records: text.split("\n").map((line) => line.split(delimiter)) };
  const cellEnd = (start: number): number => {
    let at = start;
    while (at < text.length && text[at] !== delimiter && text[at] !== "\n") at++;
    return at;
  };
  const records: string[][] = [];
  let cells: string[] = [];
  let unclosed: number | undefined;
  for (let start = 0, end = 0; start <= text.length; start = end + 1) {
    if (text[start] === QUOTE) {
      let close = text.indexOf(QUOTE, start + 1);
      while (close >= 0 && text[close + 1] === QUOTE) close = text.indexOf(QUOTE, close + 2);
      end = close < 0 ? text.length : cellEnd(close + 1);
      if (close < 0 || text.slice(close + 1, end).trim() !== "") unclosed ??= start;
      cells.push(text.slice(start + 1, close).replaceAll('""', QUOTE));
    } else {
      end = cellEnd(start);
      cells.push(text.slice(start, end));
    }
    if (text[end] !== delimiter) {
      records.push(cells);
      cells = [];
    }
  }
  return { records, unclosed };
}
