import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";
import { parseNumber } from "../text/number.js";
import { MpsCard } from "./mps-fields.js";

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
  const card = new MpsCard(text, layout === "fixed");
  let section = "";
  let holdsOneValue = true;
  let isPreamble = true;
  let line = 0;
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    line++;
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    card.load(start, end);
    const { words, isFlush } = card;
    if (words.length === 0) continue;
    if (text[start] === "*" || (isPreamble && /^[*#]/.test(words[0]))) {
      visitor.comment(text.slice(start, end), line);
      continue;
    }
    if (words.length === 1 && /^ENDATA$/i.test(words[0])) {
      refuseMore(text.slice(end), line);
      return;
    }
    if (end === text.length) break;
    if ((isPreamble || isFlush || words.length <= 2) && isHeader(words, isFlush, isPreamble, line)) {
      section = words[0].toUpperCase();
      holdsOneValue = PREAMBLE.test(section);
      isPreamble &&= holdsOneValue;
      visitor.header(section, words.slice(1).join(" "), line);
    } else if (section === "" || (words.length === 1 && isFlush && !holdsOneValue)) {
      throw new InputError(`${quote(words[0])} is not an MPS section`, line);
    } else {
      const isTyped = section === "ROWS" || section === "BOUNDS";
      visitor.record(section, holdsOneValue ? words : card.fields(isTyped, line), line);
    }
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
