import {
  blockLength,
  DEFAULT_TOLERANCE,
  type Point,
  type Problem,
  type Program,
  type ProgramPoint,
  type ProgramValues,
} from "@sdproj/model";
import type { NamedMatrix, Report, Summary } from "./report.js";

type Drawn = Pick<Report, "matrices" | "vectors">;

/** A program with more matrix variables than this has them drawn together, so that the page stays short. */
const MAX_SEPARATE = 4;
/** The solvers' errors are relative to 1 + ||x||, so they do not tell anything smaller than this from zero. */
const noise = DEFAULT_TOLERANCE;

/**
 * What a report draws of a solution in standard form: X, S and, if it has a target, y. `sign` turns y into the
 * file's, as `fileSign` gives it.
 */
export function drawnFromPoint(
  { X, y, S }: Point,
  { blocks }: Problem,
  { target, sign = 1 }: { readonly target?: Partial<Pick<Point, "X" | "y">>; readonly sign?: number } = {},
): Drawn {
  const signed = (values: Float64Array): Float64Array => values.map((value) => sign * value + 0);
  return {
    matrices: [
      { name: "X", blocks, values: X, target: target?.X, noise },
      { name: "S", blocks, values: S, noise },
    ],
    vectors: target?.y && [{ name: "y", values: signed(y), target: signed(target.y), noise }],
  };
}

/** What a report draws of a program's solution: its own variables, and how they differ from a target. */
export function drawnFromValues(values: ProgramValues, program: Program, target?: ProgramPoint): Drawn {
  const [scalars, matrices] = [program.scalars, program.matrices].map((variables) =>
    variables.flatMap(({ auxiliary }, k) => (auxiliary ? [] : [k])),
  );
  const together = (name: string, members: readonly number[]): NamedMatrix => {
    const blocks = members.map((k) => ({ kind: "psd", size: program.matrices[k].size }) as const);
    return {
      name,
      blocks,
      values: members.map((k) => values.matrices[k]),
      target:
        target && members.map((k, b) => target.matrices?.[k] ?? new Float64Array(blockLength(blocks[b]))),
      noise,
    };
  };
  return {
    vectors: [
      {
        name: "the scalar variables",
        values: scalars.map((j) => values.scalars[j]),
        labels: scalars.map((j) => program.scalars[j].name),
        target: target && scalars.map((j) => target.scalars?.[j] ?? 0),
        noise,
      },
    ],
    matrices:
      matrices.length > MAX_SEPARATE
        ? [together("the matrix variables", matrices)]
        : matrices.map((k) => together(program.matrices[k].name, [k])),
  };
}

/**
 * What a report shows of `nearestCorrelation`: the answer's numbers against the given ones. The summary loses its
 * objective, dimension and rank, which describe the set of all correlation matrices and not this one.
 */
export function drawnFromRepair(
  { status, message, iterations, seconds, backend, primal }: Summary,
  given: { readonly values: readonly (readonly number[])[]; readonly labels?: readonly string[] },
  answer: readonly (readonly number[])[],
): Pick<Report, "summary" | "matrices"> {
  const shape = { blocks: [{ kind: "psd", size: answer.length }], labels: given.labels } as const;
  const before = [given.values.flat()];
  // Covariances may be of any size.
  const variance = Math.min(1, ...answer.map((row, i) => row[i] || 1));
  const name = status === "optimal" ? "the nearest matrix" : "the matrix so far";
  const change = primal && { distance: primal.distance, errorEstimate: primal.errorEstimate };
  return {
    summary: { status, message, iterations, seconds, backend, primal: change },
    matrices: [
      { ...shape, name, values: [answer.flat()], target: before, noise: noise * variance },
      { ...shape, name: "the given matrix", values: before },
    ],
  };
}
