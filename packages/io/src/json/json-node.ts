import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";
import { type JsonPath, walkJson } from "./json-text.js";

export const JSON_VERSION = 1;

/** A brace alone does not tell: SDPA files may start with one too. */
export function isJson(text: string): boolean {
  return /^\s*\{\s*(?:["}]|$)/.test(text);
}

/** A value in a JSON document. Its accessors check the type, and their errors name the path and the line. */
export class JsonNode {
  private constructor(
    private readonly text: string,
    readonly value: unknown,
    private readonly parent?: JsonNode,
    private readonly key: string | number = "",
  ) {}

  static parse(text: string): JsonNode {
    walkJson(text);
    return new JsonNode(text, JSON.parse(text));
  }

  get isMissing(): boolean {
    return this.value === undefined || this.value === null;
  }

  get isObject(): boolean {
    return typeof this.value === "object" && this.value !== null && !Array.isArray(this.value);
  }

  get line(): number {
    return walkJson(this.text, this.path());
  }

  error(message: string): InputError {
    const steps = this.path().map((key) => {
      if (typeof key === "number") return `[${key}]`;
      return /^\w{1,40}$/.test(key) ? `.${key}` : `[${quote(key)}]`;
    });
    return new InputError(`${steps.join("").replace(/^\./, "") || "the document"} ${message}`, this.line);
  }

  keys(): string[] {
    return Object.keys(this.object());
  }

  /** Refuses other keys, since a misspelt one would change the problem in silence. */
  only(...known: string[]): this {
    const unknown = this.keys().find((key) => !known.includes(key));
    if (unknown !== undefined) throw this.get(unknown).error(`is not one of the fields ${known.join(", ")}`);
    return this;
  }

  get(key: string): JsonNode {
    const object = this.object();
    return new JsonNode(this.text, Object.hasOwn(object, key) ? object[key] : undefined, this, key);
  }

  item(index: number): JsonNode {
    return new JsonNode(this.text, this.list()[index], this, index);
  }

  map<T>(read: (item: JsonNode, index: number) => T, length?: number): T[] {
    return this.list(length).map((_, index) => read(this.item(index), index));
  }

  /** As `map`, with a missing list taken as empty. */
  mapOptional<T>(read: (item: JsonNode, index: number) => T): T[] {
    return this.isMissing ? [] : this.map(read);
  }

  list(length?: number): unknown[] {
    if (!Array.isArray(this.value)) throw this.expected("a list");
    if (length === undefined || this.value.length === length) return this.value;
    throw this.error(`has ${this.value.length} items, but needs ${length}`);
  }

  numbers(length?: number): Float64Array {
    const list = this.list(length);
    const bad = list.findIndex((item) => !Number.isFinite(item));
    if (bad >= 0) this.item(bad).number();
    return Float64Array.from(list as number[]);
  }

  number(): number {
    if (Number.isFinite(this.value)) return this.value as number;
    throw this.expected("a finite number");
  }

  integer(least: number, most: number): number {
    const value = this.number();
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.error(`is ${value}, out of range: it must be a whole number from ${least} to ${most}`);
  }

  boolean(): boolean {
    if (typeof this.value === "boolean") return this.value;
    throw this.expected("true or false");
  }

  string(): string {
    if (typeof this.value === "string") return this.value;
    throw this.expected("a string");
  }

  oneOf<T extends string>(...choices: T[]): T {
    if (choices.includes(this.value as T)) return this.value as T;
    throw this.expected(choices.map(quote).join(" or "));
  }

  /** Checks a document's `format` and `version`, and returns the format. */
  format<T extends string>(...formats: T[]): T {
    const format = this.get("format").oneOf(...formats);
    const version = this.get("version");
    if (version.number() === JSON_VERSION) return format;
    throw version.error(`is ${version.value}, but this release reads only version ${JSON_VERSION}`);
  }

  /** Checks that a document has no fields but these, and that its format, if it states one, is this one. */
  document(format: string, ...fields: string[]): this {
    if (!this.get("format").isMissing) this.format(format);
    return this.only(...fields, "format", "version", "comment", "$schema");
  }

  private object(): Record<string, unknown> {
    if (!this.isObject) throw this.expected("an object");
    return this.value as Record<string, unknown>;
  }

  private expected(what: string): InputError {
    return this.error(this.value === undefined ? `is missing: it must be ${what}` : `must be ${what}`);
  }

  private path(): JsonPath {
    return this.parent ? [...this.parent.path(), this.key] : [];
  }
}
