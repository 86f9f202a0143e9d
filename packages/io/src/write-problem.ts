import { InputError, type Problem, toStandardForm } from "@sdproj/model";
import { writeCbf } from "./cbf/write-cbf.js";
import { jsonChunks } from "./json/json-chunks.js";
import { standardDocument } from "./json/json-problem.js";
import { programDocument } from "./json/json-program.js";
import { writeMps } from "./mps/write-mps.js";
import type { ProblemFile } from "./problem-file.js";
import type { ProblemFormat } from "./read-problem.js";
import { writeSdpa } from "./sdpa/write-sdpa.js";
import { standardToProgram } from "./standard-program.js";
import { joined } from "./text/chunks.js";
import type { ReadOptions } from "./text/decode.js";

export type OutputFormat = ProblemFormat | "sdpa-dense";

/** Writes a problem in any format that can hold it. `onWarning` is told of what the format changes. */
export function writeProblem(
  file: ProblemFile,
  format: OutputFormat,
  { onWarning }: Pick<ReadOptions, "onWarning"> = {},
): string {
  if (format === "json")
    return joined(jsonChunks("program" in file ? programDocument(file.program) : standardDocument(file)));
  if (format === "mps" || format === "cbf") {
    const program = "program" in file ? file.program : standardToProgram(file);
    return format === "mps" ? writeMps(program) : writeCbf(program);
  }
  if (format !== "sdpa" && format !== "sdpa-dense") throw new InputError(`unknown format "${format}"`);
  const { problem, comment } = inStandardForm(file);
  if (comment) onWarning?.(comment);
  return writeSdpa(problem, { dense: format === "sdpa-dense", comment });
}

/** SDPA holds neither named variables nor a constant, and always maximizes. */
function inStandardForm(file: ProblemFile): { problem: Problem; comment?: string } {
  if ("problem" in file) {
    const flipped = "SDPA files maximize, so the objective has changed its sign";
    return { problem: file.problem, comment: file.sense === "minimize" ? flipped : undefined };
  }
  const { problem, sign, offset } = toStandardForm(file.program);
  const constant = offset === 0 ? "" : `, ${offset > 0 ? "plus" : "minus"} ${Math.abs(offset)}`;
  const objective = `the original objective is ${sign > 0 ? "minus " : ""}the SDPA file's${constant}`;
  return { problem, comment: `${objective}; the variables have changed, and with them the distances` };
}
