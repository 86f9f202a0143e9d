import type { Program, ProgramPoint, ProgramWeights } from "../program/program.js";
import { multiplicity, zeroDuals, zeroValues } from "../program/shape.js";
import { type Copy, copyOf } from "./compile/objective.js";
import type { Contents, Draft } from "./contents.js";
import { forCells } from "./graph/fold.js";
import type { Node } from "./graph/node.js";
import type { Pulls } from "./targets.js";

/** Kept so that a new target on the same expression leaves the program as it was. */
const copies = new WeakMap<Node, Copy>();

/** Finishes a program, with new scalars for the targets on expressions, and lays out its target and weights. */
export function withDistance(
  { members }: Contents,
  { compiler, finish }: Draft,
  pulls: Pulls,
): { program: Program; target: ProgramPoint; weights: ProgramWeights } {
  const starts = pulls.expressions.map(({ node }) => {
    // A second target on one expression needs scalars of its own.
    const kept = copies.get(node);
    const copy = kept && compiler.startOf(kept.unknowns) === undefined ? kept : copyOf(node);
    copies.set(node, copy);
    const [{ unknowns, equation }, name] = [copy, compiler.label("target")];
    compiler.postpone(equation, name);
    return compiler.declare(unknowns, name);
  });
  const program = finish();
  const target = zeroValues(program);
  const weights = {
    scalars: new Float64Array(program.scalars.length),
    matrices: new Float64Array(program.matrices.length),
  };
  for (const [{ node, fold, isPsd, start }, pull] of pulls.variables) {
    if (isPsd) {
      target.matrices[start].set(pull.values);
      weights.matrices[start] = pull.weights[0];
      continue;
    }
    forCells(node.shape, fold, (cell, at, mirror) => {
      target.scalars[start + cell] = pull.values[at];
      weights.scalars[start + cell] = multiplicity(at, mirror) * pull.weights[at];
    });
  }
  for (const [k, pull] of pulls.expressions.entries()) {
    target.scalars.set(pull.values, starts[k]);
    weights.scalars.set(pull.weights, starts[k]);
  }
  if (pulls.duals.size === 0) return { program, target, weights };
  const [duals, shares] = [zeroDuals(program), new Float64Array(program.constraints.length)];
  for (const member of members) {
    const pull = pulls.duals.get(member);
    for (const { requirement, start } of member.parts) {
      if (requirement.kind !== "linear") {
        if (pull) duals[start].set(pull.values);
        shares[start] = pull?.weights[0] ?? 1;
        continue;
      }
      forCells(requirement.node.shape, requirement.fold, (cell, at, mirror) => {
        duals[start + cell][0] = pull?.values[at] ?? 0;
        shares[start + cell] = multiplicity(at, mirror) * (pull?.weights[at] ?? 1);
      });
    }
  }
  return { program, target: { ...target, duals }, weights: { ...weights, duals: shares } };
}
