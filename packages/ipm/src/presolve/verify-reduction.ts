import type { Backend } from "@sdproj/linalg";
import type { Problem, ReductionStep } from "@sdproj/model";
import { maxAbs } from "../vector.js";
import {
  addEntry,
  firstIndices,
  type Groups,
  groupBy,
  membersOf,
  range,
  rowNorms,
  submatrix,
} from "./entries.js";

export interface ReductionVerdict {
  readonly valid: boolean;
  readonly message: string;
}

/** A value this small beside the terms that were summed to give it counts as zero. */
const ROUNDING = 1e-12;
/** Only a direction that is positive by this margin leaves the face; keeping one is always sound. */
const CLEARLY_POSITIVE = 1e-8;

/** What is left of one block's cone: the span of some coordinates or, if given, of orthonormal columns in them. */
interface Face {
  indices: number[];
  basis?: Float64Array;
}

/** One psd block or one scalar of -A*(y), and the sums of its terms' absolute values. */
interface StepBlock {
  readonly block: number;
  readonly size: number;
  readonly matrix: Float64Array;
  readonly magnitude: Float64Array;
}

/**
 * Checks that the steps prove that no X is feasible. All but the last must hold to rounding. The last may be a
 * solver's ray: it must show that a feasible X would be 1 / tolerance times as large as the data suggest.
 */
export function verifyReduction(
  problem: Problem,
  steps: readonly ReductionStep[],
  backend: Backend,
  tolerance = 1e-7,
): ReductionVerdict {
  const { blocks, A, b } = problem;
  const byRow = groupBy(A.constraint, b.length);
  const first = firstIndices(blocks);
  const faces = new Map<number, Face>();
  const naturalSize = maxAbs(rowNorms(A, b.length).map((size, k) => (size > 0 ? b[k] / size : 0)));
  if (steps.length === 0) return { valid: false, message: "the certificate has no steps" };

  for (const [at, step] of steps.entries()) {
    const fail = (reason: string): ReductionVerdict => ({
      valid: false,
      message: `step ${at + 1} ${reason}`,
    });
    const { rows, multipliers } = step;
    if (rows.length !== multipliers.length || !multipliers.every(Number.isFinite)) {
      return fail("needs one finite multiplier for each row");
    }
    if (!rows.every((k) => Number.isInteger(k) && k >= 0 && k < b.length)) {
      return fail("names a constraint that the problem does not have");
    }
    if (new Set(rows).size < rows.length) return fail("names a constraint twice");
    const last = at === steps.length - 1;
    const terms = rows.map((k, i) => b[k] * multipliers[i]);
    const gain = terms.reduce((sum, term) => sum + term, 0);
    const noise = ROUNDING * terms.reduce((sum, term) => sum + Math.abs(term), 0);
    if (last && !(gain > noise)) return fail("is the last, but its b'y is not positive");
    if (!(gain >= -noise)) return fail("has a negative b'y");

    for (const [key, part] of stepBlocks(problem, first, byRow, step)) {
      const face = faces.get(key) ?? { indices: range(part.size) };
      faces.set(key, face);
      const { values, sizes, shrink } = spectrum(part, face, backend);
      const allowed = (i: number): number => (last ? (tolerance * gain) / naturalSize : ROUNDING * sizes[i]);
      if (!values.every((value, i) => value >= -allowed(i))) {
        return fail(`is not semidefinite on what is left of block ${part.block + 1}`);
      }
      shrink(range(values.length).filter((i) => values[i] <= CLEARLY_POSITIVE * sizes[i]));
    }
  }
  return { valid: true, message: "the steps prove that no X is feasible" };
}

/** The parts that the step touches, each by its first index in the whole matrix. */
function stepBlocks(
  { blocks, A }: Problem,
  first: Int32Array,
  byRow: Groups,
  step: ReductionStep,
): Map<number, StepBlock> {
  const parts = new Map<number, StepBlock>();
  step.rows.forEach((k, at) => {
    for (const e of membersOf(byRow, k)) {
      const block = A.block[e];
      const psd = blocks[block].kind === "psd";
      const key = first[block] + (psd ? 0 : A.row[e]);
      const size = psd ? blocks[block].size : 1;
      const part = parts.get(key) ?? {
        block,
        size,
        matrix: new Float64Array(size * size),
        magnitude: new Float64Array(size * size),
      };
      parts.set(key, part);
      const term = -step.multipliers[at] * A.value[e];
      if (psd) {
        addEntry(part.matrix, blocks[block], A, e, term);
        addEntry(part.magnitude, blocks[block], A, e, Math.abs(term));
      } else {
        part.matrix[0] += term;
        part.magnitude[0] += Math.abs(term);
      }
    }
  });
  return parts;
}

interface Spectrum {
  readonly values: number[];
  /** For each eigenvalue, the size of the numbers that it was computed from. */
  readonly sizes: number[];
  /** Confines the face to the listed eigenvectors, which for a matrix that is not diagonal are the first few. */
  shrink(kept: number[]): void;
}

/** The eigenvalues of a step's block on the face. A diagonal one keeps the face exact. */
function spectrum({ matrix, magnitude, size }: StepBlock, face: Face, backend: Backend): Spectrum {
  const { indices, basis } = face;
  const n = indices.length;
  let M = submatrix(matrix, size, indices, indices);
  if (!basis && M.every((value, at) => value === 0 || at % (n + 1) === 0)) {
    const diagonal = (of: Float64Array): number[] => indices.map((i) => of[i * (size + 1)]);
    const shrink = (kept: number[]): void => {
      face.indices = kept.map((i) => indices[i]);
    };
    return { values: diagonal(matrix), sizes: diagonal(magnitude), shrink };
  }

  const product = (
    trans: "N" | "T",
    rows: number,
    inner: number,
    P: Float64Array,
    Q: Float64Array,
  ): Float64Array => {
    const cols = inner === 0 ? 0 : Q.length / inner;
    const out = new Float64Array(rows * cols);
    backend.gemm(trans, "N", rows, cols, inner, 1, P, Q, 0, out);
    return out;
  };
  const rank = basis ? basis.length / n : n;
  if (basis) M = product("T", rank, n, basis, product("N", n, n, M, basis));
  const vectors = M;
  const values = new Float64Array(rank);
  if (!backend.eigen(rank, vectors, values, true)) values.fill(Number.NaN);
  const scale = Math.max(maxAbs(submatrix(magnitude, size, indices, indices)), maxAbs(values));
  const shrink = (kept: number[]): void => {
    const columns = vectors.slice(0, rank * kept.length);
    face.basis = basis ? product("N", n, rank, basis, columns) : columns;
  };
  return { values: [...values], sizes: Array(rank).fill(scale), shrink };
}
