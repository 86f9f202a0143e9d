import { appendFileSync, closeSync, fstatSync, openSync, readSync, truncateSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import type { ResultSummary } from "@sdproj/io";
import { InputError } from "@sdproj/model";
import { fileError } from "../files/file-error.js";
import { hasGzipName } from "../files/output.js";
import { replaceFile } from "../files/replace.js";
import type { Job } from "../jobs/job.js";
import type { Failure } from "../status.js";
import { isGzip, recover, withoutNuls } from "./journal-bytes.js";

export type BatchRecord = { readonly id: string; readonly job: Job; readonly solution?: string } & (
  | ResultSummary
  | Failure
);

/** What resuming needs of a line. */
export type Entry = Pick<BatchRecord, "id" | "job" | "solution" | "status">;

const HEADER = { format: "sdproj-batch", version: 1 };
const LINE_START = JSON.stringify(HEADER).replace(/\}$/, ",");

export function formatRecord(record: BatchRecord): string {
  return `${JSON.stringify({ ...HEADER, ...record })}\n`;
}

/** A file of results, one JSON line each, that is only ever appended to. In a .gz, each line is a gzip member. */
export class Journal {
  /** By id. */
  readonly entries = new Map<string, Entry>();
  private compressed: boolean;
  private bytesRead = 0;
  private linesRead = 0;

  private constructor(readonly path: string) {
    this.compressed = hasGzipName(path);
  }

  /** Reads the file, and mends what a kill or an editor did to its end. */
  static async open(path: string): Promise<Journal> {
    const journal = new Journal(path);
    try {
      await journal.load();
    } catch (error) {
      throw journal.explained(error);
    }
    return journal;
  }

  append(record: BatchRecord): void {
    try {
      // The same command may be running twice.
      this.catchUp();
      if (!this.entries.has(record.id)) appendFileSync(this.path, this.encode(formatRecord(record)));
    } catch (error) {
      throw this.explained(error);
    }
  }

  private async load(): Promise<void> {
    const bytes = this.newBytes();
    this.compressed ||= isGzip(bytes);
    const { text, isSound } = recover(bytes, this.compressed);
    const whole = this.takeLines(text);
    const tail = withoutNuls(text.subarray(whole));
    const entry = parse(tail.toString());
    // A kill can leave the start of a line. Its job runs again.
    const start = tail.toString().trim();
    const isCut = start.lastIndexOf(LINE_START) === 0 || LINE_START.startsWith(start);
    if (!entry && !isCut) throw this.foreignLine();
    const kept = whole + (entry ? tail.length : 0);

    this.bytesRead = bytes.length;
    if (!isSound || (this.compressed && kept < text.length)) {
      const content = this.encode(text.subarray(0, kept));
      await replaceFile(this.path, [content]);
      this.bytesRead = content.length;
    } else if (kept < text.length) {
      truncateSync(this.path, kept);
      this.bytesRead = kept;
    }
    if (!entry) return;
    this.entries.set(entry.id, entry);
    appendFileSync(this.path, this.encode("\n"));
  }

  private catchUp(): void {
    const bytes = this.newBytes();
    if (bytes.length === 0) return;
    if (this.compressed) this.takeLines(gunzipSync(bytes));
    this.bytesRead += this.compressed ? bytes.length : this.takeLines(bytes);
  }

  /** By name each time, since another run may have replaced the file. */
  private newBytes(): Buffer {
    const descriptor = openSync(this.path, "a+");
    try {
      const bytes = Buffer.alloc(Math.max(0, fstatSync(descriptor).size - this.bytesRead));
      if (bytes.length > 0) readSync(descriptor, bytes, 0, bytes.length, this.bytesRead);
      return bytes;
    } finally {
      closeSync(descriptor);
    }
  }

  /** Takes in the whole lines, and returns their length. */
  private takeLines(text: Buffer): number {
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      const line = text.toString("utf8", start, end);
      const entry = parse(line);
      if (entry) this.entries.set(entry.id, entry);
      else if (/[^\s\0]/.test(line)) throw this.foreignLine();
      this.linesRead++;
      start = end + 1;
    }
    return start;
  }

  private encode(text: string | Buffer): Buffer {
    return this.compressed ? gzipSync(text) : Buffer.from(text);
  }

  private explained(error: unknown): InputError {
    if (error instanceof InputError) return error;
    return fileError(this.path, (error as NodeJS.ErrnoException).syscall ? "write" : "read", error);
  }

  private foreignLine(): InputError {
    const line = this.linesRead + 1;
    return new InputError(
      `${this.path}: line ${line} is not a result of sdproj batch; name another file with --out`,
    );
  }
}

function parse(line: string): Entry | undefined {
  try {
    // To a regular expression, a byte-order mark is white space.
    const { format, version, id, job, solution, status } = JSON.parse(line.replace(/^[\s\0]+/, ""));
    const isOurs = format === HEADER.format && version === HEADER.version;
    return isOurs ? { id, job: { ...job }, solution, status } : undefined;
  } catch {
    return undefined;
  }
}
