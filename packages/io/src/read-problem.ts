import { InputError } from "@sdproj/model";
import { readCbf } from "./cbf/read-cbf.js";
import { isJson, JsonNode } from "./json/json-node.js";
import { readStandardJson } from "./json/json-problem.js";
import { readProgramJson } from "./json/json-program.js";
import { readLp } from "./lp/read-lp.js";
import { readMps } from "./mps/read-mps.js";
import type { ProblemFile } from "./problem-file.js";
import { readSdpa } from "./sdpa/read-sdpa.js";
import { decode, lineAt, quote, type ReadOptions, type Source } from "./text/decode.js";

/** The formats that `readProblem` tells apart. QPS counts as "mps". */
export type ProblemFormat = "sdpa" | "mps" | "lp" | "cbf" | "json";

/** Reads a problem in any format, which it tells from the content. */
export function readProblem(
  source: Source,
  options: ReadOptions = {},
): ProblemFile & { readonly format: ProblemFormat } {
  const text = decode(source, options);
  const format = detectFormat(text);
  if (format === "sdpa") return { format, problem: readSdpa(text, options), sense: "maximize" };
  if (format === "mps") return { format, program: readMps(text, options) };
  if (format === "lp") return { format, program: readLp(text, options) };
  if (format === "cbf") return { format, program: readCbf(text, options) };
  const root = JsonNode.parse(text);
  const isStandard = root.format("sdproj-problem", "sdproj-program") === "sdproj-problem";
  return isStandard ? { format, ...readStandardJson(root) } : { format, program: readProgramJson(root) };
}

function detectFormat(text: string): ProblemFormat {
  if (isJson(text)) return "json";
  const first = /^[^\S\n]*([^\s"*#].*)/m.exec(text);
  if (!first) throw new InputError(/\S/.test(text) ? "the file has only comments" : "the file is empty", 1);
  if (/^VER\b/i.test(first[1])) return "cbf";
  if (/^(NAME|ROWS|OBJSENSE?|OBJNAME)\b/i.test(first[1])) return "mps";
  if (/^(\\|m(in|ax)(imi[sz]e|imum)?\b)/i.test(first[1])) return "lp";
  if (/^[({]?\s*[-+\d]/.test(first[1])) return "sdpa";
  throw new InputError(
    `not an SDPA, MPS, LP, CBF or sdproj JSON file: it starts with ${quote(first[1])}`,
    lineAt(text, first.index),
  );
}
