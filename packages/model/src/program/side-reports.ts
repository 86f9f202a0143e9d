import type { Weights } from "../problem.js";
import type { ProjectResult, SideReport } from "../result.js";
import { variableDimension } from "./dimension.js";
import type { ProgramDuals, ProgramPoint, ProgramValues, ProgramWeights } from "./program.js";
import type { CompiledProgram } from "./standard-form.js";

/** Arrays of numbers, each with one weight or with a weight for each number. */
type Parts = (readonly [
  values: ArrayLike<number>,
  weight: number | ArrayLike<number>,
  target?: ArrayLike<number>,
])[];

/** What a projection of the standard form says of the program's own variables and duals. */
export function sideReports(
  compiled: CompiledProgram,
  result: ProjectResult,
  standardWeights: Weights,
  point: ProgramValues & { duals: ProgramDuals },
  target: ProgramPoint,
  weights: ProgramWeights,
): { primal?: SideReport; dual?: SideReport } {
  const { primal: X, dual: y } = result;
  const [primal, dual] = compiled.orient(
    X && { ...X, dimension: variableDimension(compiled.embedding, result, X) },
    y,
  );
  const [primalSource, dualSource] = compiled.orient<Parts>(
    result.X.map((block, k) => [block, standardWeights.X?.[k] ?? 1]),
    [[result.y, standardWeights.y ?? 1]],
  );
  const variables: Parts = [
    [point.scalars, weights.scalars ?? 1, target.scalars],
    ...point.matrices.map((M, k) => [M, weights.matrices?.[k] ?? 1, target.matrices?.[k]] as const),
  ];
  const duals: Parts = point.duals.map((v, k) => [v, weights.duals?.[k] ?? 1, target.duals?.[k]]);
  return {
    ...(primal && { primal: restate(primal, primalSource, variables) }),
    ...(dual && { dual: restate(dual, dualSource, duals) }),
  };
}

function restate(report: SideReport, source: Parts, own: Parts): SideReport {
  const size = (parts: Parts): number =>
    1 + rootOfSum(parts, (value, weight) => (weight > 0 ? value ** 2 : 0));
  // No coordinate stands for more than twice its square in the user's numbers, as an off-diagonal entry does.
  const factor = (Math.SQRT2 * size(source)) / size(own);
  return {
    ...report,
    distance: rootOfSum(own, (value, weight, target) => weight * (value - target) ** 2),
    errorEstimate: report.errorEstimate === null ? null : factor * report.errorEstimate,
    rank: null,
  };
}

function rootOfSum(parts: Parts, term: (value: number, weight: number, target: number) => number): number {
  let sum = 0;
  for (const [values, weight, target] of parts) {
    for (let i = 0; i < values.length; i++)
      sum += term(values[i], typeof weight === "number" ? weight : weight[i], target?.[i] ?? 0);
  }
  return Math.sqrt(sum);
}
