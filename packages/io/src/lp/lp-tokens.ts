import { InputError } from "@sdproj/model";
import { quote } from "../text/decode.js";

export type TokenKind = "name" | "number" | "label" | "sign" | "relation" | "mark" | "end";

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+|[dD][-+]\d+)?/y;
const RELATION = /[<>]=?|=[<>=]?|[\u2264\u2265]/y;
/** Brackets that open inside a name belong to it, as in x[1,-2]. */
const NAME = /(?:[^\s\\+\-\u2212*^<>=\u2264\u2265:[\]]|\[[^\s\]]*\])+/y;
/** Gurobi writes names as they are, whatever they hold, and a blank after each. */
const SPACED_NAME = /\S*[^\s:]/y;
const GUROBI_HEADER = /^\\ LP format - for model browsing/m;
const COLON = /[ \t]*:/y;
/** Enough of a line to tell what it starts, though a whole file may be on it. */
const LOOKAHEAD = 120;
const BLANK = /\s/;

/** The tokens of an LP file, one at a time. A backslash starts a comment. */
export class LpTokens {
  kind: TokenKind = "end";
  /** A label is without its colon, and a relation is "<", ">" or "=". */
  text = "";
  line = 1;
  startsLine = true;
  private start = 0;
  private at = 0;
  private readonly name: RegExp;

  constructor(private readonly source: string) {
    this.name = GUROBI_HEADER.test(source.slice(0, 1000)) ? SPACED_NAME : NAME;
    this.next();
  }

  is(kind: TokenKind, text?: string): boolean {
    return this.kind === kind && (text === undefined || this.text === text);
  }

  /** Moves on, and returns the text of the token that it leaves. */
  next(): string {
    const { text, source } = this;
    this.skipBlanks();
    this.start = this.at;
    const first = source[this.at];
    if (first === undefined) this.set("end", "");
    else if (first === "-" && source[this.at + 1] === ">") this.set("mark", "->");
    else if (first === "+") this.set("sign", "+");
    else if (first === "-" || first === "\u2212") this.set("sign", "-");
    else if ("[]*^:".includes(first) || (first === "/" && text === "]")) this.set("mark", first);
    else if ("<>=\u2264\u2265".includes(first) && this.match(RELATION)) {
      this.kind = "relation";
      this.text = /[<\u2264]/.test(this.text) ? "<" : /[>\u2265]/.test(this.text) ? ">" : "=";
    } else {
      this.kind = first <= "9" && this.match(NUMBER) ? "number" : "name";
      if (this.kind === "name") this.match(this.name);
      this.takeLabel();
    }
    return text;
  }

  /** The start of the line from this token on, without its comment. */
  restOfLine(): string {
    return this.source.slice(this.start, this.start + LOOKAHEAD).split(/[\n\\]/, 1)[0];
  }

  get isFlush(): boolean {
    return this.start === 0 || this.source[this.start - 1] === "\n";
  }

  expected(what: string): InputError {
    if (this.kind !== "end") {
      return new InputError(`expected ${what}, but found ${quote(this.restOfLine().trimEnd())}`, this.line);
    }
    return new InputError("the file is cut off: it ends without End", this.line);
  }

  private skipBlanks(): void {
    const { source } = this;
    let { at, line } = this;
    for (; at < source.length; at++) {
      const mark = source[at];
      if (mark === "\n") line++;
      else if (mark === "\\") {
        const end = source.indexOf("\n", at);
        at = (end < 0 ? source.length : end) - 1;
      } else if (mark !== " " && ((mark > " " && mark <= "~") || !BLANK.test(mark))) break;
    }
    this.startsLine = this.at === 0 || line > this.line || at === source.length;
    this.at = at;
    // The end of the file is reported on the last line that holds anything.
    if (at < source.length) this.line = line;
  }

  /** A colon makes a label of the name before it, even of one that starts like a number. */
  private takeLabel(): void {
    const { at, text, source } = this;
    if (this.kind === "number" && source[at] > " ") this.match(this.name);
    const end = this.at;
    COLON.lastIndex = end;
    if (COLON.test(source)) {
      this.kind = "label";
      this.text = source.slice(this.start, end);
      this.at = COLON.lastIndex;
    } else [this.at, this.text] = [at, text];
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.source)) return false;
    this.text = this.source.slice(this.at, pattern.lastIndex);
    this.at = pattern.lastIndex;
    return true;
  }

  private set(kind: TokenKind, text: string): void {
    this.kind = kind;
    this.text = text;
    this.at += text.length;
  }
}
