import { type AffineForm, InputError, type ProgramConstraint } from "@sdproj/model";
import { checkLimit, LIMITS } from "../limits.js";
import { quote } from "../text/decode.js";
import type { Section } from "./cbf-section.js";

/** A run of variables or of rows that lie in one cone. */
export interface Cone {
  /** Without the "@k:" of a power cone. */
  readonly name: string;
  /** The k of a power cone: the place of its exponents in their table. */
  readonly parameter: number;
  readonly start: number;
  readonly size: number;
  readonly line: number;
}

/** The exponents that power cones refer to. */
export interface PowerTables {
  POWCONES: number[][];
  "POW*CONES": number[][];
}

export const LINEAR_CONES: Readonly<Record<string, readonly [lower: number, upper: number]>> = {
  F: [-Infinity, Infinity],
  "L+": [0, Infinity],
  "L-": [-Infinity, 0],
  "L=": [0, 0],
};

/** Each kind of constraint lists its forms in the order of CBF's cone. */
export const CONE_KINDS = {
  Q: "second_order",
  QR: "rotated",
  EXP: "exponential",
  "EXP*": "dual_exponential",
  POW: "power",
  "POW*": "dual_power",
} as const;

const CONE_NAME = /^(?:(F|L[-+=]|QR?|EXP\*?)|@(\d+):(POW\*?))$/;

export function readCones(section: Section): Cone[] {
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
      const word = scanner.word().toUpperCase();
      const match = CONE_NAME.exec(word);
      if (!match) {
        const known = "F, L+, L-, L=, Q, QR, EXP, EXP*, @k:POW and @k:POW*";
        throw scanner.error(`the cone ${quote(word)} is not supported; the cones read are ${known}`);
      }
      const name = match[1] ?? match[3];
      const least = LINEAR_CONES[name] ? 0 : name === "QR" ? 2 : 1;
      const size = scanner.integer(`the size of cone ${name}`, least, LIMITS.names);
      if (name.startsWith("EXP") && size !== 3) throw scanner.error(`cone ${name} has size 3, not ${size}`);
      cones.push({ name, parameter: Number(match[2] ?? 0), start, size, line: scanner.line });
      start += size;
    });
  }
  if (start !== total)
    throw scanner.error(`${keyword} declares ${total} entries, but its cones hold ${start}`);
  return cones;
}

export function readPowerTable(section: Section): number[][] {
  const { keyword, scanner } = section;
  const [count, total] = section.line(() => [
    scanner.integer("the number of cones", 0, LIMITS.names),
    scanner.integer("the number of exponents", 0, LIMITS.terms),
  ]);
  const table: number[][] = [];
  let found = 0;
  while (table.length < count) {
    const exponents: number[] = [];
    section.list(() => {
      const exponent = scanner.number("the exponent");
      if (exponent <= 0) throw scanner.error(`the exponent ${exponent} is not positive`);
      exponents.push(exponent);
    });
    if (exponents.length === 0) throw scanner.error("a power cone needs one or more exponents");
    found += exponents.length;
    if (found > total) break;
    table.push(exponents);
  }
  if (found === total) return table;
  throw scanner.error(`${keyword} declares ${total} exponents, but has ${found > total ? "more" : found}`);
}

/** The constraint that `forms` lie in a cone that is not linear. */
export function coneConstraint(
  cone: Cone,
  name: string,
  forms: AffineForm[],
  tables: PowerTables,
): ProgramConstraint {
  const kind = CONE_KINDS[cone.name as keyof typeof CONE_KINDS];
  if (kind !== "power" && kind !== "dual_power") return { kind, name, forms };
  const keyword = kind === "power" ? "POWCONES" : "POW*CONES";
  const exponents = tables[keyword][cone.parameter];
  const what = `cone @${cone.parameter}:${cone.name}`;
  if (!exponents) throw new InputError(`${what} is not in ${keyword}`, cone.line);
  if (exponents.length <= cone.size) return { kind, name, exponents, forms };
  throw new InputError(`${what} has ${exponents.length} exponents, but only size ${cone.size}`, cone.line);
}
