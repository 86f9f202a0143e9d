import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";

/** One line of an MPS file. A section's header has no fields. */
export interface MpsRecord {
  readonly section: string;
  readonly fields: string[];
  readonly line: number;
}

const SECTIONS =
  /^(NAME|OBJSENSE?|OBJNAME|ROWS|COLUMNS|RHS|RANGES|BOUNDS|SOS|QUADOBJ|QMATRIX|QSECTION|ENDATA)$/;
const SECTIONS_WITH_ARGUMENT = /^(NAME|OBJSENSE?|OBJNAME)$/;
const UNSUPPORTED = /^(QCMATRIX|CSECTION|INDICATORS|GENCONS|PWLOBJ|LAZYCONS|USERCUTS)$/;
/** More than any record has, so that a line with too many is still seen to be wrong. */
const MOST_WORDS = 16;
/** Where each field of the fixed layout starts and ends. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
] as const;

/** Yields the records up to ENDATA. Only the fixed layout allows blanks inside names. */
export function* mpsRecords(text: string, layout: "free" | "fixed"): Generator<MpsRecord> {
  const lines = filledLines(text);
  let section = "";
  let lastLine = 0;
  for (const { content, line, isLast } of lines) {
    lastLine = line;
    const words = content.trimStart().split(/\s+/, MOST_WORDS);
    if (content.startsWith("*") || (section === "" && /^[*#]/.test(words[0]))) continue;
    const keyword = words[0].toUpperCase();
    if (keyword === "ENDATA" && words.length === 1) {
      refuseMore(lines);
      return;
    }
    if (isLast) break;
    const isFlush = !/^\s/.test(content);
    if (UNSUPPORTED.test(keyword) && (isFlush || words.length === 1)) {
      throw new InputError(
        `the ${keyword} section is not supported: MPS files must have linear constraints`,
        line,
      );
    }
    const takesArgument =
      (SECTIONS_WITH_ARGUMENT.test(keyword) || keyword === "QSECTION") && (isFlush || section === "");
    if (SECTIONS.test(keyword) && (words.length === 1 || takesArgument)) {
      section = keyword;
      yield { section, fields: words.slice(1), line };
    } else if (section === "" || (words.length === 1 && isFlush && !SECTIONS_WITH_ARGUMENT.test(section))) {
      throw new InputError(`${quote(words[0])} is not an MPS section`, line);
    } else {
      const fields =
        layout === "fixed" && !SECTIONS_WITH_ARGUMENT.test(section) ? fixedFields(content, line) : words;
      yield { section, fields, line };
    }
  }
  throw new InputError(
    lastLine ? "the file is cut off: it ends without ENDATA" : "the file is empty",
    lastLine || 1,
  );
}

interface Line {
  readonly content: string;
  readonly line: number;
  readonly isLast: boolean;
}

function* filledLines(whole: string): Generator<Line> {
  const text = whole.trimEnd();
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    const content = text.slice(start, end).trimEnd();
    if (content !== "") yield { content, line, isLast: found < 0 };
    start = end + 1;
  }
}

function fixedFields(content: string, line: number): string[] {
  const fields: string[] = [];
  let end = 0;
  for (const [from, to] of FIXED_FIELDS) {
    if (content.slice(end, from).trim() !== "")
      throw new InputError("a field is outside its fixed columns", line);
    // The last number may run on past its field.
    fields.push(content.slice(from, to === 61 ? 72 : to).trim());
    end = to;
  }
  return fields.filter((field) => field !== "");
}

/** Some tools append a quadratic objective after ENDATA, as a second file. */
function refuseMore(lines: Iterable<Line>): void {
  for (const { content, line } of lines) {
    const keyword = content.split(/\s/, 1)[0].toUpperCase();
    if (UNSUPPORTED.test(keyword) || (SECTIONS.test(keyword) && keyword !== "ENDATA")) {
      throw new InputError(`a ${keyword} section follows ENDATA`, line);
    }
  }
}
