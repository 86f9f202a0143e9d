import { InputError } from "../input-error.js";
import type { Program, ProgramResult } from "../program/program.js";
import type { Constraint, Value } from "./constraint.js";
import { type Expression, toGrid } from "./expression.js";
import { entryCount, type Shape } from "./grid.js";
import { expandFor, type Layout } from "./layout.js";

/** A program's result, with its numbers read by variable and by constraint. */
export interface ModelResult extends ProgramResult {
  /** The value of a variable, or of any expression. */
  value<V extends Value>(expression: Expression<V>): V;
  /** A constraint's dual. That of `a.le(b)`, `a.ge(b)` or `a.eq(b)` is the optimum's rate of change as b rises. */
  dualOf<V extends Value>(constraint: Constraint<V>): V;
}

export function toModelResult(
  model: object,
  program: Program,
  layouts: ReadonlyMap<object, Layout>,
  result: ProgramResult,
): ModelResult {
  const names = new Set([...layouts.values()].filter(({ list }) => list !== "duals").map(({ name }) => name));
  return {
    ...result,
    value: <V extends Value>(expression: Expression<V>): V => {
      const { shape, entries } = toGrid(expression);
      const values = entries.map((entry) => {
        const { constant, terms } = expandFor(model, entry);
        let sum = constant;
        for (const [{ name, place }, factor] of terms) {
          if (!names.has(name))
            throw new InputError(`variable "${name}" was added after this result was found`);
          const [index] = place;
          const value =
            place.length === 1
              ? result.scalars[index]
              : result.matrices[index][place[1] * program.matrices[index].size + place[2]];
          sum += factor * value;
        }
        return sum;
      });
      return nest(values, shape) as V;
    },
    dualOf: <V extends Value>(constraint: Constraint<V>): V => {
      const layout = layouts.get(constraint);
      if (layout?.list !== "duals")
        throw new InputError("this is not a constraint that the model had when it was solved");
      const { shape, start, cells } = layout;
      if (!cells) return nest(Array.from(result.duals[start]), shape) as V;
      const values = new Array<number>(entryCount(shape));
      for (const [k, { at, mirror }] of cells.entries())
        values[at] = values[mirror] = result.duals[start + k][0];
      return nest(values, shape) as V;
    },
  };
}

function nest(values: number[], shape: Shape): Value {
  if (shape.length < 2) return shape.length === 0 ? values[0] : values;
  return Array.from({ length: shape[0] }, (_, i) => values.slice(i * shape[1], (i + 1) * shape[1]));
}
