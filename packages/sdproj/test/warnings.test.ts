import { expect, it } from "vitest";
import { analyze, Model, nearestCorrelation, project, solve } from "../src/index.js";
import { disc } from "./problems.js";

const X = [new Float64Array(9)];

it.each([
  ["solve", disc, { target: { X } }, '"target" has no effect on solve'],
  ["project", disc, { minEigenvalue: 0.1 }, '"minEigenvalue" has no effect on project'],
  ["project", disc, { lin: { p: 0.3 } }, '"lin" has no effect without method: "lin"'],
  ["project", disc, { target: { X }, only: "dual" }, '"target" has no effect with only: "dual"'],
  ["analyze", disc, { weights: {} }, '"weights" has no effect on analyze'],
  ["nearestCorrelation", [[1]], { method: "path" }, '"method" has no effect on nearestCorrelation'],
])("%s warns of an option that has no effect (%#)", async (name, input, options, warning) => {
  const result = await { analyze, nearestCorrelation, project, solve }[name](input, options);
  result.dispose?.();
  expect(result.warnings).toEqual([`the option ${warning}`]);
});

it("says nothing of options that are used or undefined", async () => {
  const options = { target: { X }, only: "primal", tolerance: 1e-6, fixed: undefined };
  expect(await project(disc, options)).not.toHaveProperty("warnings");
});

it("warns of a model's idle options, and keeps those apart from the functions'", async () => {
  const model = new Model();
  const x = model.scalar("x");
  model.constrain(x.ge(1));
  const targets = [x.near(3)];
  expect((await model.solve({ targets })).warnings).toEqual([
    `the option "targets" has no effect on a model's solve`,
  ]);
  expect(await model.project({ targets })).not.toHaveProperty("warnings");
  await expect(model.project({ targts: targets })).rejects.toThrow('no option "targts"');
  await expect(project(disc, { targets })).rejects.toThrow('no option "targets"');
});
