import type { ReadOptions } from "../text/decode.js";
import { finiteNumber } from "../text/number.js";

/** By convention, a bound of this size stands for none. */
export const INFINITE_BOUND = 1e30;
/** From this size on, some solvers already take a bound for none. */
export const DOUBTFUL_BOUND = 1e20;
export const INFINITY_WORD = /^[+-]?inf(inity)?$/i;

/** Reads the bounds, right-hand sides and ranges of one file. */
export class BoundValues {
  private doubtful?: { readonly token: string; readonly line: number };

  read(token: string, what: string, line: number): number {
    if (token[token.length - 1] > "9" && INFINITY_WORD.test(token))
      return token.startsWith("-") ? -Infinity : Infinity;
    const value = finiteNumber(token, what, line);
    if (Math.abs(value) >= INFINITE_BOUND) return value * Infinity;
    if (Math.abs(value) >= DOUBTFUL_BOUND) this.doubtful ??= { token, line };
    return value;
  }

  warn({ onWarning }: ReadOptions): void {
    if (!this.doubtful) return;
    const { token, line } = this.doubtful;
    onWarning?.(
      `line ${line}: ${token} is read as finite, as GLPK and CLP read it, but HiGHS takes a size of 1e20 ` +
        "or more as infinite; write 1e30 for no bound",
    );
  }
}
