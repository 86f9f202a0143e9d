import type { Program } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { checkBlockLimits, LIMITS } from "../limits.js";
import { relaxOrRefuse } from "../relax.js";
import { quote, type ReadOptions } from "../text/decode.js";
import { Scanner } from "../text/scanner.js";
import { type Cone, type PowerTables, readCones, readPowerTable } from "./cbf-cones.js";
import { Section } from "./cbf-section.js";

/** A CBF file's sections as they stand in it. */
export interface CbfFile extends PowerTables {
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

export function parseCbf(text: string, options: ReadOptions): CbfFile {
  const scanner = new Scanner(text, "", "#");
  const file: CbfFile = {
    sense: "minimize",
    VAR: [],
    CON: [],
    PSDVAR: [],
    PSDCON: [],
    POWCONES: [],
    "POW*CONES": [],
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
  else if (keyword === "POWCONES" || keyword === "POW*CONES") file[keyword] = readPowerTable(section);
  else if (/^[-+.\d]/.test(keyword)) throw scanner.error("more entries than the section's count declares");
  else throw scanner.error(`${quote(keyword)} is not a CBF keyword`);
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
