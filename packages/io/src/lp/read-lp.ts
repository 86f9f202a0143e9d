import { InputError, type Program } from "@sdproj/model";
import { BoundValues } from "../linear/bound-values.js";
import { VariableTable } from "../linear/variable-table.js";
import { Nonconvex } from "../relax.js";
import { decode, lineAt, quote, type ReadOptions, type Source } from "../text/decode.js";
import { LpExpressions } from "./lp-expression.js";
import { headerAt, type LpHeader, skipHeader } from "./lp-sections.js";
import { LpStatements } from "./lp-statements.js";
import { LpTokens } from "./lp-tokens.js";

/** Reads a linear or quadratic program in CPLEX's LP format. Rows with no name are c1, c2, ... by their place. */
export function readLp(source: Source, options: ReadOptions = {}): Program {
  const text = decode(source, options);
  const tokens = new LpTokens(text);
  const variables = new VariableTable();
  const values = new BoundValues();
  const expressions = new LpExpressions(tokens, variables);
  const statements = new LpStatements(tokens, variables, expressions, values);
  const nonconvex = new Nonconvex();

  const sense = readSense(tokens);
  if (tokens.is("label")) tokens.next();
  const constant = expressions.endsObjective() ? 0 : expressions.read(0);
  let header = headerAt(tokens);
  if (!header) throw tokens.expected('"+", "-" or "Subject To"');
  const binary: number[] = [];
  while (header.section !== "end") {
    const { section, keyword } = header;
    if (section === "unsupported")
      throw new InputError(`the ${keyword} section is not supported`, tokens.line);
    if (section === "minimize" || section === "maximize")
      throw new InputError("a second objective: only one is supported", tokens.line);
    const { line } = tokens;
    skipHeader(tokens, header);
    for (header = nextHeader(tokens, variables); !header; header = nextHeader(tokens, variables)) {
      if (tokens.is("end")) throw tokens.expected("End");
      if (section === "rows") statements.readRow();
      else if (section === "bounds") statements.readBound();
      else {
        nonconvex.note(`the ${section} section ${quote(keyword)}`, line);
        if (section === "SOS") tokens.next();
        else {
          const variable = expressions.variable();
          if (section === "binary") binary.push(variable);
          if (section === "semicontinuous") variables.semicontinuous.add(variable);
        }
      }
    }
  }
  if (variables.names.length === 0) throw new InputError("the file has no variables", tokens.line);
  tokens.next();
  if (!tokens.is("end")) throw tokens.expected("nothing after End");

  nonconvex.relaxOrRefuse(options);
  values.warn(options);
  warnOfDoubts(text, variables, options);
  const { lower, upper } = variables.bounds;
  for (const j of binary) [lower[j], upper[j]] = [Math.max(lower[j], 0), Math.min(upper[j], 1)];
  const { objective, constraints } = statements.finish(constant);
  const scalars = variables.toScalars();
  return expressions.quadratic.asQuadratic({ sense, objective, scalars, matrices: [], constraints });
}

function readSense(tokens: LpTokens): Program["sense"] {
  if (tokens.is("end")) throw new InputError("the file is empty", 1);
  if (tokens.is("label") && /^m(in|ax)/i.test(tokens.text)) {
    const cause = `"${tokens.text}:" is from lp_solve's LP format, but only CPLEX's is read`;
    throw new InputError(`${cause}; remove the colon, or save the model as MPS`, tokens.line);
  }
  const header = headerAt(tokens);
  if (header?.section !== "minimize" && header?.section !== "maximize")
    throw tokens.expected("Minimize or Maximize");
  if (/^multi-objectives/i.test(header.rest))
    throw new InputError("multi-objectives: only one objective is supported", tokens.line);
  skipHeader(tokens, header);
  return header.section;
}

/** Between statements, a keyword is a header unless it is used as a variable. */
function nextHeader(tokens: LpTokens, variables: VariableTable): LpHeader | undefined {
  const header = headerAt(tokens);
  if (!header || /\s/.test(header.keyword) || (header.rest === "" && tokens.isFlush)) return header;
  const isVariable = variables.has(tokens.text) || /^([-+<>=]|free$)/i.test(header.rest);
  return isVariable ? undefined : header;
}

function warnOfDoubts(text: string, variables: VariableTable, { onWarning }: ReadOptions): void {
  for (const j of variables.negativeUppers()) {
    const what = `${quote(variables.names[j])} has a negative upper bound, and its lower one is still 0`;
    onWarning?.(`line ${variables.lines.upper[j]}: ${what}; write "-inf <=" before it for none`);
  }
  const lost = /^\\\* constant term = (\S+)/m.exec(text);
  if (!lost) return;
  const what = `the objective's constant ${quote(lost[1])} is only in a comment`;
  onWarning?.(`line ${lineAt(text, lost.index)}: ${what}, so it is left out, as in other solvers`);
}
