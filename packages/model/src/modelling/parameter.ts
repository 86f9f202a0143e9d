import { requireNumbers } from "../checks.js";
import { InputError } from "../input-error.js";
import { wrap } from "./expression.js";
import { tableOf } from "./graph/evaluate.js";
import { cellName } from "./graph/fold.js";
import { Node, type Setting } from "./graph/node.js";
import type { Value } from "./graph/shape.js";
import { signBetween } from "./graph/sign.js";
import { type ExpressionOf, toNode } from "./operand.js";
import { type Numbers, readBounds, readNumbers } from "./read-numbers.js";

/** A constant whose numbers can be changed between solves. */
export type Parameter<V extends Value> = ExpressionOf<V> & {
  /** Gives it new numbers, of the same shape and within its bounds. Earlier results keep the old ones. */
  set(value: Numbers<V>): void;
};

export function createParameter<V extends Value>(
  model: object,
  name: string,
  initial: unknown,
  bounds: unknown = {},
): Parameter<V> {
  const first = toNode(initial);
  if (first.op.kind !== "constant") throw new InputError(`the value of "${name}" must be plain numbers`);
  const { shape } = first;
  const [lower, upper] = readBounds(name, bounds, shape);
  const admit = (values: Float64Array): Float64Array => {
    requireNumbers(`the value of "${name}"`, values);
    const at = values.findIndex((value, k) => value < lower[k] || value > upper[k]);
    if (at < 0) return values;
    throw new InputError(
      `parameter ${cellName(name, shape, at)} must lie from ${lower[at]} to ${upper[at]}, but is ${values[at]}`,
    );
  };
  const setting: Setting = { kind: "parameter", model, values: admit(tableOf(first).values) };
  const node = new Node(shape, setting, name).withSign(signBetween(lower, upper));
  return Object.assign(wrap<ExpressionOf<V>>(node), {
    set: (value: Numbers<V>): void => {
      setting.values = admit(readNumbers(`the value of "${name}"`, value, shape));
    },
  });
}
