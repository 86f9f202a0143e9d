import { InputError } from "@sdproj/model";

const SPACE = 32;
/** More than any record has, so that a line with too many is still seen to be wrong. */
const MOST_WORDS = 16;
/** Where each field of the fixed layout starts and ends. The last number may run on past its column 61. */
const FIELD_STARTS = [1, 4, 14, 24, 39, 49];
const FIELD_ENDS = [3, 12, 22, 36, 47, Infinity];
const NAME_FIELD = 1;
/** Columns 73 to 80 of a card hold its sequence number. */
const CARD_WIDTH = 72;

/** The words of one line at a time. Only ASCII's blanks part them, since names may hold others. */
export class MpsCard {
  words: string[] = [];
  private start = 0;
  /** Where each word starts in its line. */
  private readonly columns = new Int32Array(MOST_WORDS);

  constructor(
    private readonly text: string,
    private readonly isFixed: boolean,
  ) {}

  get isFlush(): boolean {
    return this.columns[0] === 0;
  }

  load(start: number, lineEnd: number): void {
    const { text, columns } = this;
    const isNumbered = this.isFixed && lineEnd > start + CARD_WIDTH && text[start + CARD_WIDTH - 1] === " ";
    const end = isNumbered ? start + CARD_WIDTH : lineEnd;
    const words: string[] = [];
    for (let at = start; at < end && words.length < MOST_WORDS; at++) {
      if (text.charCodeAt(at) <= SPACE) continue;
      const from = at++;
      while (at < end && text.charCodeAt(at) > SPACE) at++;
      columns[words.length] = from - start;
      words.push(text.slice(from, at));
    }
    this.start = start;
    this.words = words;
  }

  /** The fields that are filled, and "" for a blank name of a set or a column. Typed records start with a code. */
  fields(isTyped: boolean, line: number): string[] {
    const { words, columns, start } = this;
    if (!this.isFixed) return words;
    const fields: string[] = [];
    let field = 0;
    for (let k = 0; k < words.length; field++) {
      if (columns[k] >= FIELD_ENDS[field]) {
        if (field === NAME_FIELD && fields.length === Number(isTyped)) fields.push("");
        continue;
      }
      const first = k++;
      while (k < words.length && columns[k] < FIELD_ENDS[field]) k++;
      const end = columns[k - 1] + words[k - 1].length;
      if (columns[first] < FIELD_STARTS[field] || end > FIELD_ENDS[field])
        throw new InputError("a field is outside its fixed columns", line);
      fields.push(k === first + 1 ? words[first] : this.text.slice(start + columns[first], start + end));
    }
    return fields;
  }
}

/** A dollar sign in place of an optional field starts a remark. */
export function withoutRemark(fields: string[], needed: number): string[] {
  for (let at = needed; at < fields.length; at++) if (fields[at].startsWith("$")) return fields.slice(0, at);
  return fields;
}

/** Checks that `count` fields are left for one or two pairs of a name and a value. */
export function checkPairs(count: number, first: string, named: "row" | "column", line: number): void {
  if (count === 2 || count === 4) return;
  throw new InputError(`expected ${first}, then one or two pairs of a ${named} and a value`, line);
}
