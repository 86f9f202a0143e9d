import { InputError } from "@sdproj/model";
import type { ReadOptions } from "./text/decode.js";

/** The conditions of a file that are not convex, each with its first line. */
export class Nonconvex {
  private readonly lines = new Map<string, number>();

  note(what: string, line: number): void {
    if (!this.lines.has(what)) this.lines.set(what, line);
  }

  relaxOrRefuse(options: ReadOptions): void {
    for (const [what, line] of this.lines) relaxOrRefuse(what, line, options);
  }
}

/** Refuses a condition that is not convex, or reports that it was dropped. */
export function relaxOrRefuse(what: string, line: number, options: ReadOptions): void {
  if (!options.relax) {
    throw new InputError(
      `${what} is not supported; use the relax option (--relax) to solve without it`,
      line,
    );
  }
  options.onWarning?.(`line ${line}: ${what} is ignored, so this is the continuous relaxation`);
}
