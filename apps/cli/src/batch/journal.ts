import { closeSync, fstatSync, ftruncateSync, openSync, readSync, writeFileSync } from "node:fs";
import { InputError } from "@sdproj/model";
import { fileError } from "../files/file-error.js";
import type { Job } from "../jobs/job.js";
import type { Failure, Summary } from "../status.js";

export type BatchRecord = { readonly id: string; readonly job: Job; readonly solution?: string } & (
  | Summary
  | Failure
);

const HEADER = { format: "sdproj-batch", version: 1 };
const LINE_START = JSON.stringify(HEADER).replace(/\}$/, ",");

export function formatRecord(record: BatchRecord): string {
  return `${JSON.stringify({ ...HEADER, ...record })}\n`;
}

/** A file of results, one JSON line each, that is only ever appended to. */
export class Journal {
  /** Of the jobs that have a line, by id. */
  readonly statuses = new Map<string, BatchRecord["status"]>();
  private readonly descriptor: number;
  private bytesRead = 0;
  private linesRead = 0;

  constructor(private readonly path: string) {
    try {
      this.descriptor = openSync(path, "a+");
    } catch (error) {
      throw fileError(path, "write", error);
    }
    // A kill can leave the start of a line. Its job runs again.
    const unfinished = this.readNewLines();
    if (unfinished === "") return;
    if (!unfinished.startsWith(LINE_START) && !LINE_START.startsWith(unfinished)) throw this.foreignLine();
    ftruncateSync(this.descriptor, this.bytesRead);
  }

  append(record: BatchRecord): void {
    // The same command may be running twice.
    this.readNewLines();
    if (this.statuses.has(record.id)) return;
    try {
      writeFileSync(this.descriptor, formatRecord(record));
    } catch (error) {
      throw fileError(this.path, "write", error);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Takes in the whole lines that have been added, and returns what follows them. */
  private readNewLines(): string {
    const bytes = Buffer.alloc(Math.max(0, fstatSync(this.descriptor).size - this.bytesRead));
    if (bytes.length > 0) readSync(this.descriptor, bytes, 0, bytes.length, this.bytesRead);
    let start = 0;
    for (let end = bytes.indexOf("\n"); end >= 0; end = bytes.indexOf("\n", start)) {
      const line = bytes.toString("utf8", start, end);
      if (line.trim() !== "") this.take(line);
      this.linesRead++;
      start = end + 1;
    }
    this.bytesRead += start;
    return bytes.toString("utf8", start);
  }

  private take(line: string): void {
    let record: BatchRecord & typeof HEADER;
    try {
      record = JSON.parse(line);
    } catch {
      throw this.foreignLine();
    }
    if (record?.format !== HEADER.format || record.version !== HEADER.version) throw this.foreignLine();
    this.statuses.set(record.id, record.status);
  }

  private foreignLine(): InputError {
    const line = this.linesRead + 1;
    return new InputError(
      `${this.path}: line ${line} is not a result of sdproj batch; name another file with --out`,
    );
  }
}
