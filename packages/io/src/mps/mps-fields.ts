import { InputError } from "@sdproj/model";

const SPACE = 32;
/** More than any record has, so that a line with too many is still seen to be wrong. */
const MOST_WORDS = 16;
/** Where each field of the fixed layout starts and ends. The last number may run on past its column 61. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, Infinity],
] as const;
/** Columns 73 to 80 of a card hold its sequence number. */
const CARD_WIDTH = 72;

/** Only ASCII's blanks part words, since names may hold others. */
export function wordsOf(content: string): string[] {
  const words: string[] = [];
  for (let at = 0; at < content.length && words.length < MOST_WORDS; at++) {
    const start = at;
    while (content.charCodeAt(at) > SPACE) at++;
    if (at > start) words.push(content.slice(start, at));
  }
  return words;
}

export function withoutSequenceNumber(content: string): string {
  return content.length > CARD_WIDTH && content[CARD_WIDTH - 1] === " "
    ? content.slice(0, CARD_WIDTH)
    : content;
}

/** The fields that are filled, and "" for a blank name of a set or a column. Typed records start with a code. */
export function fixedFields(content: string, isTyped: boolean, line: number): string[] {
  const fields: string[] = [];
  let end = 0;
  for (const [from, to] of FIXED_FIELDS) {
    for (let at = end; at < from; at++) {
      if (content.charCodeAt(at) > SPACE) throw new InputError("a field is outside its fixed columns", line);
    }
    const field = content.slice(from, to).trim();
    if (field !== "" || (from === 4 && fields.length === Number(isTyped))) fields.push(field);
    end = to;
  }
  return fields;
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
