import { requireList, requireNumbers, requireWeights } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Program, ProgramPoint, ProgramWeights } from "../program/program.js";
import { multiplicity, zeroDuals, zeroValues } from "../program/shape.js";
import type { ModelTarget } from "./constraint.js";
import { type Layout, requireMirrored } from "./layout.js";
import { readNumbers } from "./read-numbers.js";

/** The program's target and weights. What has no target is drawn to zero with weight 1, and what has no layout not at all. */
export function readTargets(
  program: Program,
  layouts: ReadonlyMap<object, Layout>,
  targets: readonly ModelTarget[],
): { target: ProgramPoint; weights: ProgramWeights; hasDuals: boolean } {
  requireList("targets", targets);
  const given = new Map<Layout, ModelTarget>();
  for (const item of targets) {
    const layout = layouts.get(item?.subject);
    if (!layout)
      throw new InputError("each target must come from `near` on a variable or a constraint of this model");
    if (given.has(layout)) throw new InputError(`"${layout.name}" has two targets`);
    given.set(layout, item);
  }
  const target = { ...zeroValues(program), duals: zeroDuals(program) };
  const weights = {
    scalars: new Float64Array(program.scalars.length),
    matrices: new Float64Array(program.matrices.length),
    duals: new Float64Array(program.constraints.length),
  };
  for (const layout of layouts.values()) {
    const { list, name, shape, start, cells } = layout;
    const { value, weight } = given.get(layout) ?? { value: 0, weight: 1 };
    const [ofTarget, ofWeight] = [`the target of "${name}"`, `the weight of "${name}"`];
    const [values, shares] = [
      readNumbers(ofTarget, value, shape),
      readNumbers(ofWeight, weight, cells ? shape : []),
    ];
    requireNumbers(ofTarget, values);
    requireWeights(ofWeight, shares, shares.length);
    requireMirrored(ofTarget, values, layout);
    if (!cells) {
      weights[list][start] = shares[0];
      target[list === "duals" ? list : "matrices"][start].set(values);
      continue;
    }
    requireMirrored(ofWeight, shares, layout);
    for (const [k, { at, mirror }] of cells.entries()) {
      weights[list][start + k] = multiplicity(at, mirror) * shares[at];
      if (list === "duals") target.duals[start + k][0] = values[at];
      else target.scalars[start + k] = values[at];
    }
  }
  return { target, weights, hasDuals: [...given.keys()].some(({ list }) => list === "duals") };
}
