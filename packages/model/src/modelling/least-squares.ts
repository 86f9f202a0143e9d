import type { Program, ProgramDuals, ProgramResult } from "../program/program.js";
import { type Contents, type Draft, ownRows, ownScalars } from "./contents.js";
import { evaluatorAt } from "./model-result.js";

/**
 * A model whose only atom is a `squaredNorm()` objective has a program with a rotated cone, which every file format and
 * the standard form can hold. It is solved as a quadratic program, and the result is laid out for that cone.
 */
export function isLeastSquares({ objectives }: Contents, { compiler }: Draft, program: Program): boolean {
  const hasOthers = compiler.atoms.size > 0 || objectives.length !== 1;
  return !hasOthers && objectives[0].isNorm && program.quadratic !== undefined;
}

export function withCone(contents: Contents, result: ProgramResult): ProgramResult {
  const { node } = contents.objectives[0];
  const values = evaluatorAt(contents, result);
  const [[square], residual] = [values.table(node).values, values.table(node.args[0]).values];
  const [own, rows] = [ownScalars(contents), ownRows(contents)];
  const scalars = (all: Float64Array, bound: number): Float64Array => {
    const kept = new Float64Array(own + 1).fill(bound);
    kept.set(all.subarray(0, own));
    return kept;
  };
  // The cone holds (t, 1/2, r), and the gradient of ||r||^2 gives its dual.
  const duals = (all: ProgramDuals, isOptimum: boolean): ProgramDuals => [
    ...all.slice(0, rows),
    Float64Array.from([1, 2 * square, ...residual.map((entry) => -2 * entry)], (entry) =>
      isOptimum ? entry : 0,
    ),
  ];
  // The proof of the projection speaks of Q, which the cone's program does not have.
  const { certificate, nearest: _, ...rest } = result;
  return {
    ...rest,
    scalars: scalars(result.scalars, square),
    duals: duals(result.duals, true),
    reducedCosts: { ...result.reducedCosts, scalars: scalars(result.reducedCosts.scalars, 0) },
    ...(certificate?.kind === "dual_ray" && {
      certificate: { ...certificate, duals: duals(certificate.duals, false) },
    }),
    ...(certificate?.kind === "reduction" && {
      certificate: { ...certificate, steps: certificate.steps.map((step) => duals(step, false)) },
    }),
  };
}
