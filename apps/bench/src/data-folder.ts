import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { readSdpa } from "@sdproj/io";
import { InputError, type Problem } from "@sdproj/model";
import Papa from "papaparse";

/** The reference data, which are not part of the repository. The README gives their layout. */
export class DataFolder {
  constructor(private readonly root: string | undefined) {}

  /** A file's content, unpacked if its name ends in .gz. */
  bytes(path: string): Uint8Array {
    const bytes = readFileSync(this.resolve(path));
    return path.endsWith(".gz") ? gunzipSync(bytes) : bytes;
  }

  /** Reads the SDPA file with this path and the extension .dat-s. */
  problem(path: string): Problem {
    return readSdpa(this.bytes(`${path}.dat-s`));
  }

  /** The names that `problem` takes in a folder, in natural order. */
  problemNames(folder: string): string[] {
    return readdirSync(this.resolve(folder))
      .flatMap((file) => /^(.*)\.dat-s$/.exec(file)?.[1] ?? [])
      .sort(new Intl.Collator("en", { numeric: true }).compare);
  }

  /** The rows of a tab-separated table, by the names in its first line. */
  table<Column extends string>(path: string): Record<Column, string>[] {
    const text = readFileSync(this.resolve(path), "utf8");
    return Papa.parse<Record<Column, string>>(text, { header: true, delimiter: "\t", skipEmptyLines: true })
      .data;
  }

  private resolve(path: string): string {
    if (this.root === undefined) throw new InputError("this suite needs the reference data: give --data");
    const full = join(this.root, path);
    if (!existsSync(full)) throw new InputError(`${full} does not exist`);
    return full;
  }
}

/** A table's number, or undefined for the dash that stands for none. */
export function tabulated(text: string): number | undefined {
  return text === "-" ? undefined : Number(text);
}
