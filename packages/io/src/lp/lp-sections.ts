import type { LpTokens } from "./lp-tokens.js";

const KEYWORDS = {
  minimize: "min|minimi[sz]e|minimum",
  maximize: "max|maximi[sz]e|maximum",
  unsupported: "general\\s+constraints?|gencons|pwlobj|user\\s+cuts|scenario",
  rows: "subject\\s+to|such\\s+that|st\\.?|s\\.t\\.?|lazy\\s+constraints",
  bounds: "bounds?",
  integer: "gen|generals?|int|integers?",
  binary: "bin|binary|binaries",
  semicontinuous: "semi-continuous|semis?",
  SOS: "sos",
  end: "end",
};

export type LpSection = keyof typeof KEYWORDS;

const SECTIONS = Object.keys(KEYWORDS) as LpSection[];
const HEADER = new RegExp(`^(?:(${Object.values(KEYWORDS).join(")|(")}))(?![^\\s:])`, "i");
/** A quick test that spares most names a look at their line. */
const FIRST_WORD = /^(?:m[ai]|gen|pwl|user|s[ceotu.]|lazy|bound|int|bin|end)/i;

export interface LpHeader {
  readonly section: LpSection;
  readonly keyword: string;
  /** What follows on its line. */
  readonly rest: string;
}

/** The section that a line opens, if it reads as a header. */
export function headerOf(line: string): LpHeader | undefined {
  const match = HEADER.exec(line);
  if (!match) return undefined;
  const section = SECTIONS[match.findLastIndex((group) => group !== undefined) - 1];
  return { section, keyword: match[0], rest: line.slice(match[0].length).trim() };
}

export function headerAt(tokens: LpTokens): LpHeader | undefined {
  return tokens.is("name") && FIRST_WORD.test(tokens.text) ? headerOf(tokens.restOfLine()) : undefined;
}

export function skipHeader(tokens: LpTokens, { keyword }: LpHeader): void {
  for (let left = keyword.replace(/\s/g, "").length; left > 0; ) left -= tokens.next().length;
}
