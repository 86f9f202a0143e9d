import { checkLimit, LIMITS } from "../limits.js";
import { quote } from "../text/decode.js";
import type { Scanner } from "../text/scanner.js";

/** Reads the lines under one keyword. */
export class Section {
  constructor(
    readonly scanner: Scanner,
    readonly keyword: string,
  ) {}

  /** Reads the next line with `read`, which must use all of it. */
  line<T>(read: (scanner: Scanner) => T): T {
    const { scanner } = this;
    if (!scanner.seekField()) throw this.errorAtEnd(`the file is cut off: it ends inside ${this.keyword}`);
    const result = read(scanner);
    if (scanner.hasField()) throw scanner.error(`unexpected ${quote(scanner.word())} in ${this.keyword}`);
    return result;
  }

  /** Reads a count, then that many lines. */
  list(read: (scanner: Scanner) => void): void {
    const count = this.line((scanner) =>
      scanner.integer(`the count of ${this.keyword}`, 0, Number.MAX_VALUE),
    );
    checkLimit(`the count of ${this.keyword}`, count, LIMITS.terms, this.scanner.line);
    for (let k = 0; k < count; k++) {
      this.line((scanner) => {
        if (
          scanner.text[scanner.at] > "9" &&
          /^[A-Z]{3}/.test(scanner.text.slice(scanner.at, scanner.at + 3))
        ) {
          throw scanner.error(`${this.keyword} declares ${count} entries, but has ${k}`);
        }
        read(scanner);
      });
    }
  }

  errorAtEnd(message: string): Error {
    if (this.scanner.text.endsWith("\n")) this.scanner.line--;
    return this.scanner.error(message);
  }
}
