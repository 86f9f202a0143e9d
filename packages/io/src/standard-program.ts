import { type Program, primalProgram } from "@sdproj/model";
import { checkLimit, LIMITS } from "./limits.js";
import type { StandardFile } from "./problem-file.js";

/** A standard-form problem as a program in the entries of X, with the file's own objective and the same norm. */
export function standardToProgram({ problem, sense }: StandardFile): Program {
  const count = problem.blocks.reduce((sum, { kind, size }) => sum + (kind === "psd" ? 1 : size), 0);
  checkLimit("the number of variables", count, LIMITS.names);
  return primalProgram(problem, sense);
}
