import { InputError, Model } from "@sdproj/model";
import { expect } from "vitest";
import { solver } from "../support.js";

/** A user's solver, which has only the standard form. */
export const standardOnly = { solve: solver.solve, project: solver.project };

/** A variable of the shape of these numbers, held at them by an equation. */
export function pinned(model: Model, name: string, value) {
  if (value.re) {
    const z = model.complex(name, ...[value.re.length, value.re[0].length].filter(Boolean));
    model.constrain(z.eq(value));
    return z;
  }
  const x =
    typeof value === "number"
      ? model.scalar(name)
      : Array.isArray(value[0])
        ? model.matrix(name, value.length, value[0].length)
        : model.vector(name, value.length);
  model.constrain(x.eq(value));
  return x;
}

/** The value of an expression at some numbers, both as the result evaluates it and as the program's rows hold it. */
export async function bothValues(build, ...values) {
  const model = new Model(solver);
  const expression = build(...values.map((value, k) => pinned(model, `x${k}`, value)));
  const copy = expression.re
    ? model.complex("y", ...expression.shape)
    : model[["scalar", "vector", "matrix"][expression.shape.length]]("y", ...expression.shape);
  model.constrain(copy.eq(expression));
  const result = await model.solve();
  expect(result.status).toBe("optimal");
  return [result.value(expression), result.value(copy)];
}

export async function expectRefusal(act: () => unknown, message: string) {
  const error = await (async () => act())().then(
    () => "no error",
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
}
