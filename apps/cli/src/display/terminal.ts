import type { Progress } from "@sdproj/model";
import { print } from "../files/standard-output.js";
import { statOf } from "../files/stat.js";
import type { OutputFlags } from "../flags.js";
import { magnitude, printable } from "./text.js";

/** Milliseconds between redraws of the progress line. */
const REDRAW_INTERVAL = 80;
const ERASE_LINE = "\r\x1b[K";

/** Set up on first use, which takes milliseconds. There is nowhere to report its failures. */
export function standardError(): NodeJS.WriteStream {
  const { stderr } = process;
  return stderr.listeners("error").includes(ignore) ? stderr : stderr.on("error", ignore);
}

function ignore(): void {}

/** Results on standard output; warnings, and on a terminal one line of progress, on standard error. */
export class Terminal {
  private readonly warnings: string[] = [];
  private drawnAt?: number;
  private showsProgress?: boolean;

  /** With `dataOnStdout`, a file is going to standard output, so the summary makes way for it. */
  constructor(
    private readonly flags: OutputFlags,
    private readonly dataOnStdout = false,
  ) {}

  readonly warn = (message: string): void => {
    this.warnings.push(message);
    this.note(`warning: ${message}`);
  };

  note(message: string): void {
    this.clearProgress();
    if (!this.flags.quiet) standardError().write(`sdproj: ${printable(message)}\n`);
  }

  /** The cursor is never hidden, so that an interrupt leaves nothing to restore. */
  showProgress(text: string): void {
    this.showsProgress ??=
      !this.flags.quiet &&
      process.env.TERM !== "dumb" &&
      !!statOf(2)?.isCharacterDevice() &&
      !!standardError().isTTY;
    if (!this.showsProgress) return;
    const stderr = standardError();
    if (this.drawnAt !== undefined && performance.now() - this.drawnAt < REDRAW_INTERVAL) return;
    this.drawnAt = performance.now();
    stderr.write(ERASE_LINE + printable(text).slice(0, (stderr.columns || 80) - 1));
  }

  clearProgress(): void {
    if (this.drawnAt !== undefined) standardError().write(ERASE_LINE);
    this.drawnAt = undefined;
  }

  /** Prints the fields under --json, and otherwise the lines. */
  result(fields: object, lines: () => string[]): void {
    this.clearProgress();
    const { warnings } = this;
    const { json, quiet } = this.flags;
    if (this.dataOnStdout && quiet && !json) return;
    const text = json
      ? JSON.stringify({ ...fields, ...(warnings.length > 0 && { warnings }) })
      : printable(lines().join("\n"));
    if (this.dataOnStdout) standardError().write(`${text}\n`);
    else print(`${text}\n`);
  }
}

export function describeProgress(progress: Progress): string {
  const { phase, iteration, seconds, gap, primalInfeasibility, dualInfeasibility } = progress;
  const infeasibility = magnitude(Math.max(primalInfeasibility, dualInfeasibility));
  return `${seconds.toFixed(1)} s  iteration ${iteration}  gap ${magnitude(gap)}  infeasibility ${infeasibility}  ${phase}`;
}
