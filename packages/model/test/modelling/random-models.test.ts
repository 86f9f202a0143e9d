import { Random } from "@sdproj/fixtures";
import { Model, stack, sum } from "@sdproj/model";
import { expect, it } from "vitest";
import { expectNear, solver } from "../support.js";

/** A model with every kind of variable and constraint. Zero is feasible, and the objective exposes a face. */
function randomModel(seed: number) {
  const random = new Random(seed);
  const numbers = (n) => Array.from({ length: n }, () => random.integer(-3, 3));
  const symmetric = () => {
    const [a, b, c] = numbers(3);
    return [
      [a, b],
      [b, c],
    ];
  };
  const model = new Model(solver);
  const x = model.vector("x", 5, {
    lower: [-Infinity, -1, -Infinity, -2, 0],
    upper: [Infinity, Infinity, 2, 1, 0],
  });
  const X = model.psd("X", 2);
  const affine = () => x.dot(numbers(5)).plus(X.dot(symmetric()));
  const objective = affine();
  model.constrain(objective.between(-0.01, 2));
  model.constrain(x.dot(numbers(5)).eq(0));
  model.constrain(
    stack(Array.from({ length: 1 + (seed % 4) }, affine))
      [seed % 3 ? "norm" : "squaredNorm"]()
      .le(3),
  );
  model.constrain(sum([affine().times(symmetric()), affine().times(symmetric())]).succeq(-2));
  model.minimize(objective);
  const weights = numbers(5).map((value) => 1 + Math.abs(value));
  const project = async (form, near, nearMatrix) => {
    const result = await model.project({ form, targets: [x.near(near, weights), X.near(nearMatrix, 2)] });
    expect(result.status, result.message).toBe("optimal");
    return { ...result.primal, values: [result.value(x), result.value(X)] };
  };
  return { project, target: [numbers(5), symmetric()] };
}

it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])(
  "has one projection in both forms, which projecting again keeps (seed %i)",
  async (seed) => {
    const { project, target } = randomModel(seed);
    const [primal, dual] = [await project("primal", ...target), await project("dual", ...target)];
    expectNear(dual.values, primal.values);
    expect(primal.dimension).toBe(dual.dimension);
    expect(primal.distance).toBeGreaterThan(0.1);
    expectNear((await project("auto", ...primal.values)).values, primal.values);
  },
);
