import { InputError } from "@sdproj/model";
import { LIMITS } from "../limits.js";
import { lineAt, quote } from "../text/decode.js";

export type JsonPath = readonly (string | number)[];

/** No document of ours nests half as deep. */
const MAX_DEPTH = 32;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const PLAIN_STRING = /"[ !#-[\]-~]*"/y;

/**
 * Checks JSON text for what JSON.parse would hide: the line of a syntax error, and repeated keys. Returns the
 * line on which the value at `wanted` starts.
 */
export function walkJson(text: string, wanted: JsonPath = []): number {
  let at = 0;
  let found = 0;
  let values = 0;
  const peek = (): string => {
    while (text[at] === " " || text[at] === "\n" || text[at] === "\t") at++;
    return text[at];
  };
  const fail = (expected: string): never => {
    if (at >= text.length) throw new InputError("the JSON is cut off", lineAt(text, text.trimEnd().length));
    const seen = quote(text.slice(at, at + 20).split("\n")[0]);
    throw new InputError(`invalid JSON: expected ${expected}, but found ${seen}`, lineAt(text, at));
  };
  const skip = (mark: string): boolean => peek() === mark && ++at > 0;
  const string = (): string => {
    if (peek() !== '"') fail("a name in double quotes");
    PLAIN_STRING.lastIndex = at;
    const start = at++;
    if (PLAIN_STRING.test(text)) {
      at = PLAIN_STRING.lastIndex;
      return text.slice(start + 1, at - 1);
    }
    while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
    if (at >= text.length) fail("a closing quote");
    try {
      return JSON.parse(text.slice(start, ++at));
    } catch {
      at = start;
      return fail("a valid string");
    }
  };
  const value = (depth: number, isWanted: boolean): void => {
    if (depth > MAX_DEPTH) fail(`at most ${MAX_DEPTH} levels of nesting`);
    if (++values > LIMITS.cells) fail(`at most ${LIMITS.cells.toLocaleString("en-US")} values`);
    const first = peek();
    if (isWanted) found = at;
    if (first === '"') string();
    else if (skip("[")) {
      if (skip("]")) return;
      let index = 0;
      do value(depth + 1, isWanted && wanted[depth] === index++);
      while (skip(","));
      if (!skip("]")) fail('"," or "]"');
    } else if (skip("{")) {
      if (skip("}")) return;
      const keys = new Map<string, number>();
      do {
        const key = string();
        const earlier = keys.get(key);
        if (earlier) {
          throw new InputError(
            `repeated entry: ${quote(key)} is also on line ${lineAt(text, earlier)}`,
            lineAt(text, at),
          );
        }
        keys.set(key, at);
        if (!skip(":")) fail('":"');
        value(depth + 1, isWanted && wanted[depth] === key);
      } while (skip(","));
      if (!skip("}")) fail('"," or "}"');
    } else {
      SCALAR.lastIndex = at;
      if (!SCALAR.test(text)) fail("a value");
      at = SCALAR.lastIndex;
    }
  };
  value(0, true);
  if (peek() !== undefined) fail("the end of the file");
  return lineAt(text, found);
}
