import type { Problem, Program } from "@sdproj/model";

/**
 * A problem in standard form. `problem` always minimizes <C,X>. A file that maximizes, as every SDPA file does,
 * states the objective, C and y with the opposite signs.
 */
export interface StandardFile {
  readonly problem: Problem;
  readonly sense: "minimize" | "maximize";
}

/** A conic program in its own named variables. */
export interface ProgramFile {
  readonly program: Program;
}

/** What a problem file holds, whatever its format. */
export type ProblemFile = StandardFile | ProgramFile;

/** The factor between our objective, C or y and the file's. */
export function fileSign({ sense }: StandardFile): number {
  return sense === "maximize" ? -1 : 1;
}
