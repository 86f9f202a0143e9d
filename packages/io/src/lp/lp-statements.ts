import { InputError, type Program, type ProgramConstraint } from "@sdproj/model";
import { boundedRow } from "../forms.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type BoundValues, INFINITY_WORD } from "../linear/bound-values.js";
import type { BoundKind, VariableTable } from "../linear/variable-table.js";
import { NameIndex } from "../name-index.js";
import { quote } from "../text/decode.js";
import type { LpExpressions } from "./lp-expression.js";
import { headerAt } from "./lp-sections.js";
import type { LpTokens } from "./lp-tokens.js";

/** The bounds that a relation sets with its number on the right, and with it on the left. */
const RIGHT: Record<string, readonly BoundKind[]> = {
  "<": ["upper"],
  ">": ["lower"],
  "=": ["lower", "upper"],
};
const LEFT: typeof RIGHT = { "<": RIGHT[">"], ">": RIGHT["<"], "=": RIGHT["="] };
const NUMBER = /[-+\s]*(?:[\d.]+(?:e[-+]?\d+)?|inf|infinity)\s*/.source;
/** A number and a relation, followed by more than a number. */
const RANGE_START = new RegExp(`^${NUMBER}[<>=]+(?![<>=]|${NUMBER}$|\\s*$)`, "i");

/** Reads the rows and the bounds of an LP file. */
export class LpStatements {
  private readonly rows: (ProgramConstraint & { name: string })[] = [];
  private readonly labels = new NameIndex();
  /** The line of each label. */
  private readonly lines: number[] = [];

  constructor(
    private readonly tokens: LpTokens,
    private readonly variables: VariableTable,
    private readonly expressions: LpExpressions,
    private readonly values: BoundValues,
  ) {}

  readRow(): void {
    const { tokens } = this;
    const { line } = tokens;
    checkLimit("the number of rows", this.rows.length + 1, LIMITS.names, line);
    const name = tokens.is("label") ? tokens.next() : "";
    const earlier = name === "" ? undefined : this.lines[this.labels.add(name)];
    if (earlier) throw new InputError(`repeated entry: row ${quote(name)} is also on line ${earlier}`, line);
    if (name !== "") this.lines.push(line);

    const bounds = { lower: -Infinity, upper: Infinity };
    const left = !tokens.is("name") && RANGE_START.test(tokens.restOfLine()) ? this.leftSide() : undefined;
    const constant = this.expressions.read(this.rows.length + 1);
    if (left) for (const side of LEFT[left.relation]) bounds[side] = left.value;
    const right = this.rightSide(left?.relation);
    for (const side of RIGHT[right.relation]) bounds[side] = right.value;
    if (bounds.lower === Infinity || bounds.upper === -Infinity)
      throw new InputError("this row cannot have an infinite right-hand side", line);
    if (tokens.is("mark", "->"))
      throw new InputError("indicator constraints (->) are not supported", tokens.line);
    this.endStatement();
    this.rows.push(boundedRow(name, constant === 0 ? {} : { constant }, bounds.lower, bounds.upper));
  }

  readBound(): void {
    const { tokens, variables } = this;
    const { line } = tokens;
    const left = tokens.is("name") && !INFINITY_WORD.test(tokens.text) ? undefined : this.leftSide();
    const j = this.expressions.variable();
    if (left) for (const side of LEFT[left.relation]) variables.setBound(j, side, left.value, line);
    if (!left && tokens.is("name") && /^free$/i.test(tokens.text)) {
      tokens.next();
      variables.setFree(j, line);
    } else if (!left || tokens.is("relation")) {
      const right = this.rightSide(left?.relation);
      for (const side of RIGHT[right.relation]) variables.setBound(j, side, right.value, line);
    }
    this.endStatement();
  }

  /** The objective, which has this constant, and the rows, each with its terms. */
  finish(constant: number): Pick<Program, "objective" | "constraints"> {
    const withTerms = this.expressions.linear.termsByRow(this.rows.length + 1);
    this.rows.forEach((row, i) => {
      if (row.kind === "linear") withTerms(row.form, i + 1);
      if (row.name !== "") return;
      row.name = `c${i + 1}`;
      while (this.labels.has(row.name)) row.name += "_";
    });
    return { objective: withTerms({ constant }, 0), constraints: this.rows };
  }

  private leftSide(): { relation: string; value: number } {
    const value = this.number();
    if (!this.tokens.is("relation")) throw this.tokens.expected('"<=", ">=" or "="');
    return { value, relation: this.tokens.next() };
  }

  /** After a left side, the relation must point the same way. */
  private rightSide(left?: string): { relation: string; value: number } {
    const { tokens } = this;
    if (left && (left === "=" || !tokens.is("relation", left)))
      throw tokens.expected('a range, as in "1 <= x + y <= 2", or the variables on the left');
    if (!tokens.is("relation")) throw tokens.expected('"+", "-", "<=", ">=" or "="');
    return { relation: tokens.next(), value: this.number() };
  }

  private number(): number {
    const { tokens } = this;
    const sign = this.expressions.sign();
    if (!tokens.is("number") && !INFINITY_WORD.test(tokens.text)) throw tokens.expected("a number");
    const { line } = tokens;
    return sign * this.values.read(tokens.next(), "the bound", line) + 0;
  }

  /** In "x >= 2 y", y must not pass for the start of the next statement. */
  private endStatement(): void {
    const { tokens } = this;
    if (tokens.startsLine || tokens.is("label") || headerAt(tokens)) return;
    throw tokens.expected("the end of the line, since the right-hand side is one number");
  }
}
