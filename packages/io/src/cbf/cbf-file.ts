import type { Program } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { checkBlockLimits, checkLimit, LIMITS } from "../limits.js";
import { relaxOrRefuse } from "../relax.js";
import { quote, type ReadOptions } from "../text/decode.js";
import { Scanner } from "../text/scanner.js";

export interface Cone {
  readonly name: string;
  readonly start: number;
  readonly size: number;
}

/** A CBF file's sections as they stand in it. */
export interface CbfFile {
  sense: Program["sense"];
  VAR: Cone[];
  CON: Cone[];
  PSDVAR: number[];
  PSDCON: number[];
  objectiveConstant: number;
  /** By keyword. An entry's matrix is its constraint, and its block is its variable. */
  readonly coordinates: Map<string, EntryTable>;
}

/** What each data section's indices refer to: a kind of constraint, then a kind of variable. */
const COORDINATES: Record<string, readonly ["CON" | "PSDCON" | null, "VAR" | "PSDVAR" | null]> = {
  OBJFCOORD: [null, "PSDVAR"],
  OBJACOORD: [null, "VAR"],
  FCOORD: ["CON", "PSDVAR"],
  ACOORD: ["CON", "VAR"],
  BCOORD: ["CON", null],
  HCOORD: ["PSDCON", "VAR"],
  DCOORD: ["PSDCON", null],
};
const NEWEST_VERSION = 4;
const SUPPORTED_CONES = "the cones read are F, L+, L-, L=, Q and QR";

export function parseCbf(text: string, options: ReadOptions): CbfFile {
  const scanner = new Scanner(text, "", "#");
  const file: CbfFile = {
    sense: "minimize",
    VAR: [],
    CON: [],
    PSDVAR: [],
    PSDCON: [],
    objectiveConstant: 0,
    coordinates: new Map(),
  };
  const seen = new Map<string, number>();
  while (scanner.seekField()) {
    const word = scanner.word();
    const keyword = word.toUpperCase();
    if (seen.size === 0 && keyword !== "VER") throw scanner.error(`expected VER, but found ${quote(word)}`);
    if (keyword === "CHANGE") {
      options.onWarning?.(`line ${scanner.line}: only the first instance, before CHANGE, is read`);
      break;
    }
    if (seen.has(keyword))
      throw scanner.error(`repeated section: ${keyword} is also on line ${seen.get(keyword)}`);
    seen.set(keyword, scanner.line);
    readSection(file, new Section(scanner, keyword), options);
  }
  const end = new Section(scanner, "");
  if (!seen.has("OBJSENSE")) throw end.errorAtEnd("the file has no OBJSENSE section");
  if (countOf(file, "VAR") + file.PSDVAR.length === 0) throw end.errorAtEnd("the file has no variables");
  return file;
}

export function countOf(file: CbfFile, kind: "VAR" | "CON" | "PSDVAR" | "PSDCON"): number {
  if (kind === "PSDVAR" || kind === "PSDCON") return file[kind].length;
  const last = file[kind].at(-1);
  return last ? last.start + last.size : 0;
}

/** Reads the lines under one keyword. */
class Section {
  constructor(
    readonly scanner: Scanner,
    readonly keyword: string,
  ) {}

  /** Reads the next line with `read`, which must use all of it. */
  line<T>(read: (scanner: Scanner) => T): T {
    const { scanner } = this;
    if (!scanner.seekField()) throw this.errorAtEnd(`the file is cut off: it ends inside ${this.keyword}`);
    const result = read(scanner);
    if (scanner.hasField()) throw scanner.error(`unexpected ${quote(scanner.word())} in ${this.keyword}`);
    return result;
  }

  /** Reads a count, then that many lines. */
  list(read: (scanner: Scanner) => void): void {
    const count = this.line((scanner) =>
      scanner.integer(`the count of ${this.keyword}`, 0, Number.MAX_VALUE),
    );
    checkLimit(`the count of ${this.keyword}`, count, LIMITS.terms, this.scanner.line);
    for (let k = 0; k < count; k++) {
      this.line((scanner) => {
        if (/^[A-Z]{3}/.test(scanner.text.slice(scanner.at, scanner.at + 3))) {
          throw scanner.error(`${this.keyword} declares ${count} entries, but has ${k}`);
        }
        read(scanner);
      });
    }
  }

  errorAtEnd(message: string): Error {
    if (this.scanner.text.endsWith("\n")) this.scanner.line--;
    return this.scanner.error(message);
  }
}

function readSection(file: CbfFile, section: Section, options: ReadOptions): void {
  const { keyword, scanner } = section;
  if (keyword === "VER") section.line(() => scanner.integer("the CBF version", 1, NEWEST_VERSION));
  else if (keyword === "OBJSENSE") {
    const sense = section.line(() => scanner.word());
    if (!/^M(IN|AX)$/i.test(sense))
      throw scanner.error(`the objective sense ${quote(sense)} is neither MIN nor MAX`);
    file.sense = /MAX/i.test(sense) ? "maximize" : "minimize";
  } else if (keyword === "VAR" || keyword === "CON") file[keyword] = readCones(section);
  else if (keyword === "PSDVAR" || keyword === "PSDCON") {
    section.list(() => file[keyword].push(scanner.integer("the matrix order", 1, Number.MAX_VALUE)));
    checkBlockLimits(
      file[keyword].map((size) => ({ kind: "psd", size })),
      scanner.line,
    );
  } else if (keyword === "INT" || keyword === "PSDVARRANK1" || keyword === "PSDCONRANK1") {
    const { line } = scanner;
    let count = 0;
    section.list(() => {
      scanner.integer("the index", 0, LIMITS.names);
      count++;
    });
    if (count > 0)
      relaxOrRefuse(`the ${keyword === "INT" ? "integer section INT" : `${keyword} section`}`, line, options);
  } else if (keyword === "OBJBCOORD")
    file.objectiveConstant = section.line(() => scanner.number("the constant"));
  else if (Object.hasOwn(COORDINATES, keyword)) file.coordinates.set(keyword, readCoordinates(file, section));
  else if (keyword.startsWith("POW")) {
    throw scanner.error(`power cones (${keyword}) are not supported; ${SUPPORTED_CONES}`);
  } else if (/^[-+.\d]/.test(keyword)) throw scanner.error("more entries than the section's count declares");
  else throw scanner.error(`${quote(keyword)} is not a CBF keyword`);
}

function readCones(section: Section): Cone[] {
  const { keyword, scanner } = section;
  const [total, count] = section.line(() => [
    scanner.integer(`the size of ${keyword}`, 0, Number.MAX_VALUE),
    scanner.integer("the number of cones", 0, LIMITS.names),
  ]);
  checkLimit(`the size of ${keyword}`, total, LIMITS.names, scanner.line);
  const cones: Cone[] = [];
  let start = 0;
  while (cones.length < count) {
    section.line(() => {
      const name = scanner.word().toUpperCase();
      if (!/^(F|L[-+=]|QR?)$/.test(name)) {
        const family = name.startsWith("EXP") ? "exponential " : name.includes("POW") ? "power " : "";
        throw scanner.error(`the ${family}cone ${quote(name)} is not supported; ${SUPPORTED_CONES}`);
      }
      const size = scanner.integer(
        `the size of cone ${name}`,
        name === "QR" ? 2 : name === "Q" ? 1 : 0,
        LIMITS.names,
      );
      if (name.startsWith("Q")) checkLimit(`the size of cone ${name}`, size, LIMITS.order, scanner.line);
      cones.push({ name, start, size });
      start += size;
    });
  }
  if (start !== total)
    throw scanner.error(`${keyword} declares ${total} entries, but its cones hold ${start}`);
  return cones;
}

function readCoordinates(file: CbfFile, section: Section): EntryTable {
  const { keyword, scanner } = section;
  const [owner, variable] = COORDINATES[keyword];
  const index = (kind: typeof owner | typeof variable): number =>
    kind ? scanner.integer(`the ${kind} index`, 0, countOf(file, kind) - 1) : 0;
  const entries = new EntryTable();
  section.list(() => {
    const [i, j] = [index(owner), index(variable)];
    const order = owner === "PSDCON" ? file.PSDCON[i] : variable === "PSDVAR" ? file.PSDVAR[j] : 0;
    const row = order && scanner.integer("the row index", 0, order - 1);
    const col = order && scanner.integer("the column index", 0, order - 1);
    entries.addSymmetric(i, j, row, col, scanner.number("the value"), scanner.line);
  });
  entries.refuseRepeats(() => `this ${keyword} position`);
  return entries;
}
