import { InputError } from "@sdproj/model";
import { checkLimit, LIMITS } from "../limits.js";
import { gunzip, isGzip } from "./gunzip.js";

/** A file's text, or its bytes in any common encoding, gzipped or not. */
export type Source = string | Uint8Array | ArrayBuffer;

/** The options of every reader. */
export interface ReadOptions {
  /** The code page of bytes that are neither UTF-8 nor UTF-16, as TextDecoder names it. Default "windows-1252". */
  readonly encoding?: string;
  /** Drops integrality and rank-one conditions instead of refusing the file. */
  readonly relax?: boolean;
  /** Told of whatever was read but deserves a look. */
  readonly onWarning?: (message: string) => void;
}

/** Enough of a file to tell UTF-16 and binary data from text. */
const SAMPLE_BYTES = 4096;

const CONTAINERS: readonly (readonly [RegExp, string])[] = [
  [/^PK\cC\cD/, "a zip archive or a spreadsheet workbook; unpack it, or save it as CSV"],
  [/^\xd0\xcf\cQ\xe0/, "a spreadsheet workbook; save it as CSV"],
  [/^BZh\d1AY/, "compressed with bzip2; only gzip is read"],
  [/^\xfd7zXZ/, "compressed with xz; only gzip is read"],
  [/^\(\xb5\/\xfd/, "compressed with zstd; only gzip is read"],
  [/^MATLAB \d/, "a MATLAB file; write it out in SDPA format"],
];

/** The text of any source, without a byte-order mark and with every line ending as "\n". */
export function decode(source: Source, options: ReadOptions = {}): string {
  let text = typeof source === "string" ? source : decodeBytes(asBytes(source), options);
  checkLimit("the size in characters", text.length, LIMITS.bytes);
  while (text.startsWith("\ufeff")) text = text.slice(1);
  // DOS marks the end of a file with Ctrl-Z. "\r\r\n" is a CRLF that was converted twice.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.includes("\r")) text = text.replace(/\r\r?\n|\r/g, "\n");
  const nul = text.indexOf("\0");
  if (nul >= 0) throw new InputError("a NUL byte: the file is binary or damaged", lineAt(text, nul));
  return text;
}

/** The 1-based line that holds a position. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** A piece of a user's file, safe to show in a message. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `"${shown.replace(/[\p{Cc}\u2028\u2029]/gu, "?")}"`;
}

function asBytes(source: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(source)) return source;
  if (typeof source?.byteLength === "number") return new Uint8Array(source);
  throw new InputError("expected a file's contents, as a string or as bytes");
}

function decodeBytes(raw: Uint8Array, options: ReadOptions): string {
  checkLimit("the size in bytes", raw.length, LIMITS.bytes);
  const bytes = isGzip(raw) ? gunzip(raw) : raw;
  const magic = String.fromCharCode(...bytes.subarray(0, 8));
  for (const [pattern, what] of CONTAINERS) {
    if (pattern.test(magic)) throw new InputError(`this is ${what}`);
  }
  if (magic.startsWith("\xff\xfe\0\0") || magic.startsWith("\0\0\xfe\xff")) {
    throw new InputError("this is UTF-32 text; save it as UTF-8");
  }
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeCodePage(magic.startsWith("\xef\xbb\xbf") ? bytes.subarray(3) : bytes, options);
  }
}

/** Without a byte-order mark, UTF-16 shows by the zero in every other byte of its ASCII characters. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (Math.abs(zeros[0] - zeros[1]) <= length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeCodePage(bytes: Uint8Array, { encoding, onWarning }: ReadOptions): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding ?? "windows-1252");
  } catch {
    throw new InputError(`unknown encoding ${quote(encoding ?? "")}`);
  }
  // Streaming avoids a shortcut in some Node releases that reads windows-1252 as Latin-1.
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  if (encoding === undefined) {
    const line = lineAt(text, text.search(/\P{ASCII}/u));
    onWarning?.(`line ${line}: not UTF-8, so read as windows-1252; name the encoding if names look wrong`);
  }
  return text;
}
