import { requireObject } from "../../checks.js";
import { InputError } from "../../input-error.js";
import { requireChoice } from "../../validate.js";
import { type Matrix, type Scalar, type Vector, wrap } from "../expression.js";
import { requireCurvature } from "../graph/dcp.js";
import { broadcast, reshaped } from "../graph/maps.js";
import { type Atom, linear, Node, once } from "../graph/node.js";
import { broadcastShape, describeShape, entryCount, nest, SCALAR, type Shape } from "../graph/shape.js";
import { EITHER, MINUS, PLUS, ZERO } from "../graph/sign.js";
import type { Table } from "../graph/table.js";
import { type ExpressionLike, type ExpressionOf, type ScalarLike, toNode, type ValueOf } from "../operand.js";
import { AtomScope } from "./scope.js";

/** How an atom moves as an argument rises. With "magnitude" it grows with the argument's absolute value. */
export type Monotonicity = "increasing" | "decreasing" | "magnitude" | "none";

interface AtomRules<Numbers, Argument, Result> {
  readonly name: string;
  readonly curvature: "convex" | "concave";
  /** One for all arguments, or one for each. Default "none", which admits only affine arguments. */
  readonly monotonicity?: Monotonicity | readonly Monotonicity[];
  readonly sign?: "nonnegative" | "nonpositive";
  /** Numbers that are printed after the arguments, such as an exponent. */
  readonly settings?: readonly number[];
  readonly value: (...args: Numbers[]) => number;
  /**
   * An expression whose least value over the scope's variables is the atom's, or for a concave atom its greatest.
   * The arguments arrive as affine expressions. The graph may use other atoms.
   */
  readonly graph: (scope: AtomScope, ...args: Argument[]) => Result;
  /** @internal */
  readonly quadratic?: Atom["quadratic"];
}

/** A function of numbers, applied to each entry. Its graph gets all entries at once, as vectors. */
export interface EntrywiseAtom extends AtomRules<number, Vector, Vector> {
  readonly takes: "entries";
}

/** A scalar function of all entries of each argument. */
export interface VectorAtom extends AtomRules<number[], Vector, ScalarLike> {
  readonly takes: "vectors";
}

/** A scalar function of matrices. A vector arrives as a column. */
export interface MatrixAtom extends AtomRules<number[][], Matrix, ScalarLike> {
  readonly takes: "matrices";
}

export type Entrywise = <T extends ExpressionLike>(
  x: T,
  ...more: ExpressionLike[]
) => ExpressionOf<ValueOf<T>>;

const SLOPES = { increasing: PLUS, decreasing: MINUS, none: EITHER };
const SIGNS = { nonnegative: PLUS, nonpositive: MINUS, unknown: EITHER };

/** A new convex or concave function of expressions, which composes with all others under the same rules. */
export function defineAtom(definition: EntrywiseAtom): Entrywise;
export function defineAtom(definition: VectorAtom): (...args: ExpressionLike[]) => Scalar;
export function defineAtom(definition: MatrixAtom): (...args: ExpressionLike[]) => Scalar;
export function defineAtom(definition: EntrywiseAtom | VectorAtom | MatrixAtom): unknown {
  requireObject("an atom's definition", definition);
  const { name, takes, monotonicity = "none", sign = "unknown", settings = [], quadratic } = definition;
  const trends = [monotonicity].flat();
  if (typeof name !== "string" || !/^\w+$/.test(name))
    throw new InputError("an atom's name must be one word");
  requireChoice(`what ${name} takes`, takes ?? "", ["entries", "vectors", "matrices"]);
  requireChoice(`the curvature of ${name}`, definition.curvature ?? "", ["convex", "concave"]);
  requireChoice(`the sign of ${name}`, sign, Object.keys(SIGNS));
  for (const trend of trends)
    requireChoice(`the monotonicity of ${name}`, trend, [...Object.keys(SLOPES), "magnitude"]);
  if (typeof definition.value !== "function" || typeof definition.graph !== "function")
    throw new InputError(`atom ${name} needs the functions \`value\` and \`graph\``);
  const rules = definition as AtomRules<unknown, unknown, unknown>;
  const curvature = definition.curvature === "convex" ? PLUS : MINUS;
  const text = `${name}(${["$*", ...settings].join(", ")})`;

  return (...inputs: unknown[]): unknown => {
    if (inputs.length === 0) throw new InputError(`${name} needs an argument`);
    const given = inputs.map((input) => toNode(input));
    const isEntrywise = takes === "entries";
    const shape = isEntrywise
      ? given.reduce((all, arg) => broadcastShape(`take ${name} of`, all, arg.shape), SCALAR)
      : SCALAR;
    const args = isEntrywise ? given.map((arg) => broadcast(arg, shape)) : given;
    const seenAs = ({ shape, size }: Node): Shape =>
      takes === "matrices" ? [shape[0] ?? 1, shape[1] ?? 1] : [size];
    const value = (tables: readonly Table[]): Float64Array =>
      new Float64Array(entryCount(shape)).map((_, at) =>
        rules.value(
          ...tables.map(({ values }, k) => (isEntrywise ? values[at] : nest(values, seenAs(args[k])))),
        ),
      );
    const graph = once(() => {
      const scope = new AtomScope();
      const result = toNode(rules.graph(scope, ...args.map((arg) => wrap(asAffine(arg, seenAs(arg))))));
      if (result.size !== entryCount(shape))
        throw new InputError(
          `the graph of ${name} is ${describeShape(result.shape)}, but needs ${entryCount(shape)} entries`,
        );
      requireCurvature(result, curvature, `but the graph of ${name} must be ${definition.curvature}`);
      return scope.close(result);
    });
    const slopes = args.map((arg, k) => {
      const trend = trends[Math.min(k, trends.length - 1)];
      return trend === "magnitude" ? arg.sign || PLUS : SLOPES[trend];
    });
    const node = new Node(
      shape,
      { kind: "atom", name, curvature, value, graph, quadratic },
      text,
      args,
      slopes,
    );
    return wrap(node.withSign(SIGNS[sign]));
  };
}

/** Inside a graph each atom of an argument stands for its own graph's variable, which the rules make safe. */
function asAffine(arg: Node, shape: Shape): Node {
  if (arg.curvature === ZERO) return reshaped(arg, shape);
  const node = linear(shape, "$0", [arg], (at, emit) => emit(arg, at, 1)).withSign(EITHER);
  node.curvature = ZERO;
  return node;
}

/** A solver's answer may miss a closed domain by its tolerance. */
const DOMAIN_TOLERANCE = 1e-6;

/** Takes a number that is negative only by a solver's error for zero. */
export function clipped(x: number): number {
  return x < 0 && x >= -DOMAIN_TOLERANCE ? 0 : x;
}

export function addUp(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

export type Unary = <T extends ExpressionLike>(x: T) => ExpressionOf<ValueOf<T>>;

/** An entrywise atom that ignores further arguments, so that it can be passed to `map`. */
export function unary(definition: Omit<EntrywiseAtom, "takes">): Unary {
  const atom = defineAtom({ ...definition, takes: "entries" });
  return (x) => atom(x);
}
