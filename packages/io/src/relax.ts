import { InputError } from "@sdproj/model";
import type { ReadOptions } from "./text/decode.js";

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
