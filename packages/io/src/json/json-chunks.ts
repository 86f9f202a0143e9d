import { inChunks } from "../text/chunks.js";

/** How deep plain objects and lists are spread over lines. */
const SPREAD_LEVELS = 4;
/** What JSON leaves as it is, though a terminal acts on it. */
const UNPRINTABLE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const PLAIN = /^[ !#-[\]-~]*$/;

/** A list, or with `key` an object, whose items are made as they are written, one to a line. */
export class Lazy {
  constructor(
    readonly length: number,
    readonly item: (index: number) => unknown,
    readonly key?: (index: number) => string,
  ) {}
}

export function lazyMap<T>(items: ArrayLike<T>, make: (item: T, index: number) => unknown): Lazy {
  return new Lazy(items.length, (index) => make(items[index], index));
}

/** JSON with one line for each row, entry or variable. Typed arrays become lists. */
export function* jsonChunks(document: object): Generator<string> {
  yield* inChunks(spread(asLazy(document, SPREAD_LEVELS) as Lazy, "", SPREAD_LEVELS));
  yield "\n";
}

function* spread({ length, item, key }: Lazy, indent: string, levels: number): Generator<string> {
  const inner = `${indent}  `;
  yield key ? "{" : "[";
  for (let k = 0; k < length; k++) {
    const start = `${k === 0 ? "" : ","}\n${inner}${key ? `${inline(key(k))}: ` : ""}`;
    const value = item(k);
    const left = key || Array.isArray(value) ? levels - 1 : 0;
    const parts = asLazy(value, left);
    if (parts) {
      yield start;
      yield* spread(parts, inner, left);
    } else yield start + inline(value);
  }
  yield `${length === 0 ? "" : `\n${indent}`}${key ? "}" : "]"}`;
}

/** The parts of a value that takes several lines. */
function asLazy(value: unknown, levels: number): Lazy | undefined {
  if (value instanceof Lazy) return value;
  if (levels <= 0 || value === null || typeof value !== "object" || value instanceof Float64Array) return;
  if (Array.isArray(value)) return typeof value[0] === "object" ? lazyMap(value, (item) => item) : undefined;
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return new Lazy(
    fields.length,
    (k) => fields[k][1],
    (k) => fields[k][0],
  );
}

function inline(value: unknown): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "null";
  if (value instanceof Float64Array) return JSON.stringify(Array.from(value));
  if (typeof value === "string" && PLAIN.test(value)) return `"${value}"`;
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return (JSON.stringify(value) ?? "null").replace(UNPRINTABLE, escaped);
}
