import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";
import { parseNumber } from "../text/number.js";
import { fixedFields, withoutSequenceNumber, wordsOf } from "./mps-fields.js";

export type MpsLayout = "free" | "fixed";

export interface MpsVisitor {
  comment(content: string, line: number): void;
  header(section: string, argument: string, line: number): void;
  record(section: string, fields: string[], line: number): void;
}

const SECTIONS = /^(NAME|OBJSENSE?|OBJNAME|ROWS|COLUMNS|RHS|RANGES|BOUNDS|SOS|QUADOBJ|QMATRIX|QSECTION)$/i;
/** The sections before ROWS, whose one value may be on their own line or on the next. */
const PREAMBLE = /^(|NAME|OBJSENSE?|OBJNAME)$/i;
const WITH_ARGUMENT = /^(OBJSENSE?|OBJNAME|QSECTION)$/i;
const UNSUPPORTED = /^(QCMATRIX|CSECTION|INDICATORS|GENCONS|PWLOBJ|LAZYCONS|USERCUTS)$/i;

/** Visits the lines up to ENDATA. Only the fixed layout allows blank names, and blanks inside names. */
export function visitMps(whole: string, layout: MpsLayout, visitor: MpsVisitor): void {
  const text = whole.trimEnd();
  let section = "";
  let isPreamble = true;
  let line = 0;
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    line++;
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    const content =
      layout === "fixed" ? withoutSequenceNumber(text.slice(start, end)) : text.slice(start, end);
    const words = wordsOf(content);
    if (words.length === 0) continue;
    if (content[0] === "*" || (isPreamble && /^[*#]/.test(words[0]))) {
      visitor.comment(content, line);
      continue;
    }
    if (words.length === 1 && /^ENDATA$/i.test(words[0])) {
      refuseMore(text.slice(end), line);
      return;
    }
    if (end === text.length) break;
    const isFlush = content[0] === words[0][0];
    if ((isPreamble || isFlush || words.length <= 2) && isHeader(words, isFlush, isPreamble, line)) {
      section = words[0].toUpperCase();
      isPreamble &&= PREAMBLE.test(section);
      visitor.header(section, words.slice(1).join(" "), line);
    } else if (section === "" || (words.length === 1 && isFlush && !PREAMBLE.test(section))) {
      throw new InputError(`${quote(words[0])} is not an MPS section`, line);
    } else if (layout === "free" || PREAMBLE.test(section)) visitor.record(section, words, line);
    else
      visitor.record(section, fixedFields(content, section === "ROWS" || section === "BOUNDS", line), line);
  }
  throw new InputError(line ? "the file is cut off: it ends without ENDATA" : "the file is empty", line || 1);
}

/** A row or a column may bear a section's name, so among records the rest of the line must fit as well. */
function isHeader(words: string[], isFlush: boolean, isPreamble: boolean, line: number): boolean {
  const [keyword, argument] = words;
  if (UNSUPPORTED.test(keyword) && (isFlush || words.length === 1)) {
    const cause = "MPS files may have a quadratic objective, but only linear constraints";
    throw new InputError(`the ${keyword.toUpperCase()} section is not supported: ${cause}`, line);
  }
  if (words.length === 1) return SECTIONS.test(keyword);
  if (isPreamble) return PREAMBLE.test(keyword);
  if (!WITH_ARGUMENT.test(keyword)) return false;
  return words.length === 2 ? isFlush || Number.isNaN(parseNumber(argument)) : isFlush && /^Q/i.test(keyword);
}

/** Some tools append a quadratic objective after ENDATA, as a second file. */
function refuseMore(rest: string, firstLine: number): void {
  rest.split("\n").forEach((content, offset) => {
    const keyword = content.split(/\s/, 1)[0].toUpperCase();
    if (UNSUPPORTED.test(keyword) || SECTIONS.test(keyword))
      throw new InputError(`a ${keyword} section follows ENDATA`, firstLine + offset);
  });
}
