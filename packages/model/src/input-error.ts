/** A fault in what the user supplied: a file, a problem, a target or an option. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The 1-based line of the file at fault, where there is one. */
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(line === undefined ? message : `line ${line}: ${message}`);
    this.line = line;
  }
}
