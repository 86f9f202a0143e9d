import { InputError, type Problem, type Program, type ProgramWeights, type Weights } from "@sdproj/model";
import { readNamedNumbers } from "./csv/named-numbers.js";
import { isJson, JsonNode } from "./json/json-node.js";
import { indexByName } from "./names.js";
import { decode, quote, type ReadOptions, type Source } from "./text/decode.js";

/** Reads the weights of a standard-form problem: JSON with X and y, or a list with one number for each block. */
export function readWeights(source: Source, { blocks, b }: Problem, options: ReadOptions = {}): Weights {
  const text = decode(source, options);
  if (!isJson(text)) {
    const items = readNamedNumbers(text, () => false);
    if (items.length === blocks.length)
      return { X: items.map(({ value, line }) => nonnegative(value, line)) };
    const counts = `expected ${blocks.length} weights, one for each block, but found ${items.length}`;
    throw new InputError(counts, items[items.length - 1].line);
  }
  const root = JsonNode.parse(text).document("sdproj-weights", "X", "y");
  const [X, y] = [root.get("X"), root.get("y")];
  const ofBlock = (node: JsonNode, index: number): number | number[] =>
    blocks[index].kind === "diagonal" && Array.isArray(node.value)
      ? node.map(weight, blocks[index].size)
      : weight(node);
  return {
    ...(!X.isMissing && { X: X.map(ofBlock, blocks.length) }),
    ...(!y.isMissing && { y: y.map(weight, b.length) }),
  };
}

/** Reads a program's weights by variable, from JSON or CSV. Those that the file leaves out are 1. */
export function readProgramWeights(
  source: Source,
  program: Program,
  options: ReadOptions = {},
): ProgramWeights {
  const text = decode(source, options);
  const variables = indexByName([...program.scalars, ...program.matrices]);
  const ofVariables = new Float64Array(variables.size).fill(1);
  const duals = new Float64Array(program.constraints.length).fill(1);
  if (isJson(text)) {
    const root = JsonNode.parse(text);
    if (!root.get("variables").isObject && !root.get("duals").isObject) {
      assign(ofVariables, root, variables, "variable");
    } else {
      root.document("sdproj-weights", "variables", "duals");
      assign(ofVariables, root.get("variables"), variables, "variable");
      assign(duals, root.get("duals"), indexByName(program.constraints), "constraint");
    }
  } else {
    const lines = new Map<string, number>();
    for (const { name = "", value, line } of readNamedNumbers(text, (name) => variables.has(name))) {
      const index = variables.get(name);
      if (index === undefined) throw new InputError(`${quote(name)} is not a variable of this problem`, line);
      if (lines.has(name)) {
        throw new InputError(`repeated entry: ${quote(name)} is also on line ${lines.get(name)}`, line);
      }
      lines.set(name, line);
      ofVariables[index] = nonnegative(value, line);
    }
  }
  const { length } = program.scalars;
  return { scalars: ofVariables.slice(0, length), matrices: ofVariables.slice(length), duals };
}

function assign(out: Float64Array, node: JsonNode, indices: Map<string, number>, kind: string): void {
  for (const name of node.isMissing ? [] : node.keys()) {
    const index = indices.get(name);
    if (index === undefined) throw node.get(name).error(`is not a ${kind} of this problem`);
    out[index] = weight(node.get(name));
  }
}

function weight(node: JsonNode): number {
  if (node.number() >= 0) return node.number();
  throw node.error("is negative, but a weight cannot be");
}

function nonnegative(value: number, line: number): number {
  if (value >= 0) return value;
  throw new InputError(`the weight ${value} is negative`, line);
}
