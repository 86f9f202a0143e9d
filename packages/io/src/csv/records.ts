/*! Contains d3-dsv, copyright Mike Bostock, under the ISC licence. See NOTICE.md of @sdproj/io. */
import { dsvFormat } from "d3-dsv";

export interface Records {
  readonly records: string[][];
  /** Where the first quoted cell starts that is not closed properly. */
  readonly unclosed?: number;
}

/** Splits delimited text. As in spreadsheets, blanks may follow a closing quotation mark. */
export function splitRecords(text: string, delimiter: string): Records {
  // d3-dsv reports no faults, so the quoted cells are looked over first.
  const ends = `\\n\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const quoted = new RegExp(`(^|[${ends}])("[^"]*(?:""[^"]*)*)("[^${ends}]*)?`, "g");
  let unclosed: number | undefined;
  const tidy = text.replace(
    quoted,
    (_, before: string, cell: string, after: string | undefined, at: number) => {
      if (after?.trim() !== '"') unclosed ??= at + before.length;
      return `${before}${cell}"`;
    },
  );
  // It splits at the first character, and puts all into a character class, where a lone "-" would be a bad range.
  return { records: dsvFormat(`${delimiter}"`).parseRows(tidy), unclosed };
}
