import { DEFAULT_TOLERANCE } from "../options.js";
import { type BlockMatrix, blockLength, type Point, type Problem, type SparseEntries } from "../problem.js";
import type { Certificate } from "../result.js";
import { addCone, concatenate, type FlatProgram, freeDomain, ownerOf, startsOf } from "./flat-program.js";
import { InfeasibilityProof } from "./infeasibility.js";
import { type DenseKernels, psdViolationOn } from "./kernels.js";
import { type Measurement, measure } from "./measure.js";
import { Triplets } from "./triplets.js";

/** Measures a point of a valid problem in standard form as a program's, so with S taken as C - A*(y). */
export function measureProblem(
  problem: Problem,
  { X, y }: Omit<Point, "S">,
  kernels: DenseKernels,
): Measurement {
  return measure(flattenProblem(problem), joinBlocks(problem, X), y, psdViolationOn(kernels));
}

/** Why a certificate proves nothing about a problem in standard form, or undefined if it is a proof. */
export function certificateFault(
  problem: Problem,
  certificate: Certificate,
  tolerance = DEFAULT_TOLERANCE,
): string | undefined {
  const steps = stepsOf(problem, certificate);
  if (!steps?.every((step) => step.every(Number.isFinite)))
    return "it needs finite numbers, in the shape of the problem";
  const usesDuals = certificate.kind !== "primal_ray";
  return new InfeasibilityProof(flattenProblem(problem), usesDuals).findFault(steps, tolerance);
}

function stepsOf(problem: Problem, certificate: Certificate): Float64Array[] | undefined {
  const { blocks, b } = problem;
  if (certificate.kind === "dual_ray")
    return certificate.y.length === b.length ? [Float64Array.from(certificate.y)] : undefined;
  if (certificate.kind === "primal_ray") {
    const { X } = certificate;
    if (X.length !== blocks.length || blocks.some((block, k) => X[k].length !== blockLength(block))) return;
    return [joinBlocks(problem, X)];
  }
  const fits = certificate.steps.every(
    ({ rows, multipliers }) => rows.length === multipliers.length && rows.every((i) => b[i] !== undefined),
  );
  if (!fits) return;
  return certificate.steps.map(({ rows, multipliers }) => {
    const y = new Float64Array(b.length);
    for (const [k, i] of rows.entries()) y[i] += multipliers[k];
    return y;
  });
}

/** X's symmetric part, since the constraints see no other. */
function joinBlocks({ blocks }: Problem, X: BlockMatrix): Float64Array {
  return concatenate(
    blocks.map(({ kind, size: n }, k) =>
      kind === "psd" ? X[k].map((value, at) => (value + X[k][(at % n) * n + Math.floor(at / n)]) / 2) : X[k],
    ),
  );
}

/** The variables are X's blocks, end to end. Names count from 1, as SDPA files do. */
function flattenProblem({ blocks, C, A, b }: Problem): FlatProgram {
  const starts = startsOf(blocks, blockLength);
  const n = starts[blocks.length];
  const variables = freeDomain(n, (j) => {
    const k = ownerOf(starts, j);
    return `${blocks[k].kind === "psd" ? "" : `entry ${j - starts[k] + 1} of `}block ${k + 1}`;
  });
  for (const [k, block] of blocks.entries()) {
    if (block.kind === "psd")
      addCone(variables, { kind: "psd", start: starts[k], length: blockLength(block) });
    else variables.lower.fill(0, starts[k], starts[k + 1]);
  }
  const rows = freeDomain(b.length, (i) => `constraint ${i + 1}`);
  rows.lower.set(b);
  rows.upper.set(b);
  const triplets = (
    { block, row, col, value }: SparseEntries,
    height: number,
    owner?: Int32Array,
  ): Triplets => {
    const M = new Triplets(height, n, 2 * value.length);
    for (let e = 0; e < value.length; e++) {
      const stride = blocks[block[e]].kind === "psd" ? blocks[block[e]].size : 0;
      M.push(owner?.[e] ?? 0, starts[block[e]] + row[e] * stride + col[e], value[e]);
      if (row[e] !== col[e]) M.push(owner?.[e] ?? 0, starts[block[e]] + col[e] * stride + row[e], value[e]);
    }
    return M;
  };
  return {
    variables,
    rows,
    A: triplets(A, b.length, A.constraint),
    constants: new Float64Array(b.length),
    Q: new Triplets(n, n, 0),
    cost: triplets(C, 1).transposed().times([1]).values,
    offset: 0,
  };
}
