import type { Progress } from "@sdproj/model";
import type { OutputFlags } from "../flags.js";
import { magnitude, printable } from "./text.js";

/** Milliseconds between redraws of the progress line. */
const REDRAW_INTERVAL = 80;
const ERASE_LINE = "\r\x1b[K";

/** Results on standard output; warnings, and on a terminal one line of progress, on standard error. */
export class Terminal {
  private readonly warnings: string[] = [];
  private drawnAt?: number;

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
    if (!this.flags.quiet) process.stderr.write(`sdproj: ${printable(message)}\n`);
  }

  /** The cursor is never hidden, so that an interrupt leaves nothing to restore. */
  showProgress(text: string): void {
    const { stderr } = process;
    if (this.flags.quiet || !stderr.isTTY || process.env.TERM === "dumb") return;
    if (this.drawnAt !== undefined && performance.now() - this.drawnAt < REDRAW_INTERVAL) return;
    this.drawnAt = performance.now();
    stderr.write(ERASE_LINE + printable(text).slice(0, (stderr.columns || 80) - 1));
  }

  clearProgress(): void {
    if (this.drawnAt !== undefined) process.stderr.write(ERASE_LINE);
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
    (this.dataOnStdout ? process.stderr : process.stdout).write(`${text}\n`);
  }
}

export function describeProgress(progress: Progress): string {
  const { phase, iteration, seconds, gap, primalInfeasibility, dualInfeasibility } = progress;
  const infeasibility = magnitude(Math.max(primalInfeasibility, dualInfeasibility));
  return `${seconds.toFixed(1)} s  iteration ${iteration}  gap ${magnitude(gap)}  infeasibility ${infeasibility}  ${phase}`;
}
