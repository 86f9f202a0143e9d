import { InputError } from "@sdproj/model";
import { cbfChunks } from "./cbf/write-cbf.js";
import { jsonChunks } from "./json/json-chunks.js";
import { standardDocument } from "./json/json-problem.js";
import { programDocument } from "./json/json-program.js";
import { lpChunks } from "./lp/write-lp.js";
import { mpsChunks } from "./mps/write-mps.js";
import type { ProblemFile } from "./problem-file.js";
import type { ProblemFormat } from "./read-problem.js";
import { toSdpaForm } from "./sdpa/sdpa-form.js";
import { sdpaChunks } from "./sdpa/write-sdpa.js";
import { standardToProgram } from "./standard-program.js";
import { joined } from "./text/chunks.js";
import type { WriteOptions } from "./write-options.js";

/** The formats that `writeProblem` writes. */
export type OutputFormat = ProblemFormat | "sdpa-dense";

/** Writes a problem in any format that can hold it. */
export function writeProblem(file: ProblemFile, format: OutputFormat, options: WriteOptions = {}): string {
  return joined(problemChunks(file, format, options));
}

/** The text of `writeProblem` in chunks. Refusals and warnings come from this call, before the first chunk. */
export function problemChunks(
  file: ProblemFile,
  format: OutputFormat,
  options: WriteOptions = {},
): Generator<string> {
  if (format === "json")
    return jsonChunks("program" in file ? programDocument(file.program) : standardDocument(file));
  if (format === "mps" || format === "lp" || format === "cbf") {
    const write = { mps: mpsChunks, lp: lpChunks, cbf: cbfChunks }[format];
    return write("program" in file ? file.program : standardToProgram(file), options);
  }
  if (format !== "sdpa" && format !== "sdpa-dense") throw new InputError(`unknown format "${format}"`);
  const { problem, comment } = toSdpaForm(file, options);
  if (comment) options.onWarning?.(comment);
  return sdpaChunks(problem, { dense: format === "sdpa-dense", comment });
}
