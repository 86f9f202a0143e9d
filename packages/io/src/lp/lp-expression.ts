import { InputError } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { VariableTable } from "../linear/variable-table.js";
import { quote } from "../text/decode.js";
import { finiteNumber } from "../text/number.js";
import { headerAt } from "./lp-sections.js";
import type { LpTokens } from "./lp-tokens.js";

/** What other programs write for a number that they lack. Taken as a name, it would change the problem. */
const NOT_FINITE = /^(nan|inf|infinity)$/i;

/** Reads the sums in an LP file. Repeated terms add up. */
export class LpExpressions {
  /** The entries of Q in the objective's x'Qx / 2. */
  readonly quadratic = new EntryTable();
  /** The terms of the objective, as row 0, and of the rows from 1 on. */
  readonly linear = new EntryTable();
  private terms = 0;

  constructor(
    private readonly tokens: LpTokens,
    private readonly variables: VariableTable,
  ) {}

  /** Reads up to the first token that does not continue the sum, and returns its constant. */
  read(row: number): number {
    const { tokens } = this;
    let constant = 0;
    const startsTerm = (): boolean => tokens.is("number") || tokens.is("name") || tokens.is("mark", "[");
    for (let isFirst = true; tokens.is("sign") || (isFirst && startsTerm()); isFirst = false) {
      const sign = this.sign();
      if (tokens.is("mark", "[")) {
        if (row === 0) this.readQuadratic(sign);
        else {
          const advice = "state it as a cone in CBF or JSON";
          throw new InputError(`quadratic constraints are not supported; ${advice}`, tokens.line);
        }
        continue;
      }
      const hasNumber = tokens.is("number");
      const value = sign * this.coefficient();
      if (hasNumber && (!tokens.is("name") || (row === 0 && this.endsObjective()))) constant += value;
      else this.linear.add(row, this.variable(), 0, 0, value, 0);
      if (hasNumber && tokens.is("number") && !tokens.startsLine)
        throw tokens.expected("a sign or a variable, whose name cannot start with a digit or a point");
      if (tokens.is("mark", "^") || tokens.is("mark", "*")) {
        throw tokens.expected("a sum with no * or ^ outside [ ], as in 2 x + [ x * y ] / 2");
      }
    }
    return constant;
  }

  /** Whether a word where a variable may stand opens the next section instead. */
  endsObjective(): boolean {
    const header = headerAt(this.tokens);
    if (!header || !this.tokens.startsLine) return false;
    if (/\s/.test(header.keyword)) return true;
    return (header.rest === "" || this.tokens.isFlush) && /rows|bounds|end/.test(header.section);
  }

  /** The product of any signs. */
  sign(): number {
    let sign = 1;
    while (this.tokens.is("sign")) if (this.tokens.next() === "-") sign = -sign;
    return sign;
  }

  variable(): number {
    const { tokens } = this;
    const { line, text } = tokens;
    if (!tokens.is("name")) throw tokens.expected("a variable");
    if (NOT_FINITE.test(text)) throw new InputError(`${quote(text)} is not a finite number`, line);
    if (text.startsWith(","))
      throw new InputError(`unexpected ${quote(text)}: write a decimal point, not a comma`, line);
    checkLimit("the number of entries", ++this.terms, LIMITS.terms, line);
    return this.variables.declare(tokens.next(), line);
  }

  private coefficient(): number {
    const { line } = this.tokens;
    return this.tokens.is("number") ? finiteNumber(this.tokens.next(), "the coefficient", line) : 1;
  }

  private readQuadratic(outerSign: number): void {
    const { tokens } = this;
    const take = (mark: string): boolean => tokens.is("mark", mark) && tokens.next() === mark;
    const takeTwo = (what: string): void => {
      if (!tokens.is("number") || Number(tokens.text) !== 2) throw tokens.expected(what);
      tokens.next();
    };
    tokens.next();
    for (let isFirst = true; !take("]"); isFirst = false) {
      if (!isFirst && !tokens.is("sign")) throw tokens.expected('"+", "-" or "]"');
      const value = outerSign * this.sign() * this.coefficient();
      const i = this.variable();
      let j = i;
      if (take("*")) j = this.variable();
      else if (take("^")) takeTwo("the power 2");
      else throw tokens.expected('"^ 2" or "*", since every term inside [ ] is quadratic');
      this.quadratic.add(0, 0, i, j, i === j ? value : value / 2, 0);
    }
    const half = `"/ 2" after the objective's "]"`;
    if (!take("/")) throw tokens.expected(half);
    takeTwo(half);
  }
}
