import { type Cone, type Congruence, svec } from "@sdproj/cones";
import { type SparseColumns, sparse } from "@sdproj/model";

/** Below this order a dense block of H costs less than the calls of dense kernels that would replace it. */
const LEAST_ORDER = 10;
/** Up to this many cones those calls do not matter, and H's factors hold digits that its entries have lost. */
const FEW = 64;
/** Two curvatures this near are the same but for rounding. */
const SAME = 8 * Number.EPSILON;

/** Columns of A that a semidefinite cone's rows merely scale: one to a row, each in no other of them. */
export interface MatrixVariable {
  readonly columns: Int32Array;
  readonly scales: Float64Array;
  /** On the scaled columns P is this multiple of the identity. */
  readonly curvature: number;
}

/**
 * A semidefinite cone whose rows are eliminated ahead of the sparse factorization. That of a matrix inequality adds
 * T' H^-1 T to the block of the columns that touch it. A matrix variable takes its columns along, and subtracts
 * T' (H^-1 + curvature)^-1 T from the block of the other rows that touch those.
 */
export interface Elimination {
  readonly block: Congruence;
  readonly variable?: MatrixVariable;
  /** Those columns or rows, as rising indices of the whole Newton system. */
  readonly neighbours: Int32Array;
  /** T: for each neighbour, the svec of its matrix. */
  readonly terms: SparseColumns;
  /** The multiples of the identity that are added to the curvature, and to H. */
  readonly pulls: { x: number; z: number };
}

/**
 * The cost model. Each way of treating a cone of N rows ends in a dense factorization, whose order decides: that is
 * the number of neighbours after an elimination, and at most about 2 N with the block of H kept.
 */
export function planEliminations(
  P: SparseColumns,
  A: SparseColumns,
  m: number,
  cones: readonly Cone[],
  pullShape?: Float64Array,
): Elimination[] {
  const blocks = candidates(cones);
  if (blocks.length === 0) return [];
  const n = sparse.columnCount(A);
  const byRow = sparse.transpose(A, m);
  const curvatures = separateCurvatures(P);
  const isCandidate = new Uint8Array(m);
  for (const { start, order } of blocks) isCandidate.fill(1, start, start + svec.triangle(order));

  return blocks.flatMap((block) => {
    const size = svec.triangle(block.order);
    const pulls = { x: 0, z: 0 };
    const inequality = { block, pulls, ...gather(size, 0, (e) => [byRow, block.start + e, 1]) };
    let best: Elimination = inequality;
    const variable =
      inequality.neighbours.length === size && matrixVariable(block, byRow, curvatures, pullShape);
    if (variable) {
      const { columns, scales } = variable;
      const rows = gather(size, n, (e) => [A, columns[e], 1 / scales[e], block.start + e]);
      // Its neighbours have to stay in the sparse matrix.
      const isApart = rows.neighbours.every((index) => !isCandidate[index - n]);
      if (isApart && rows.neighbours.length < size) best = { block, variable, pulls, ...rows };
    }
    return best.neighbours.length <= 2 * size ? [best] : [];
  });
}

function candidates(cones: readonly Cone[]): Congruence[] {
  const all = cones.flatMap((cone) => cone.congruences?.(2) ?? []);
  return all.length <= FEW ? all : all.filter(({ order }) => order >= LEAST_ORDER);
}

/** A column of a matrix, its factor, and an index to leave out. */
type Source = readonly [matrix: SparseColumns, column: number, factor: number, omitted?: number];

/** The terms whose entry e comes from source(e), and their indices plus `offset`. */
function gather(
  size: number,
  offset: number,
  source: (e: number) => Source,
): Pick<Elimination, "neighbours" | "terms"> {
  const places = new Map<number, number>();
  const forEachEntry = (visit: (e: number, index: number, value: number) => void): void => {
    for (let e = 0; e < size; e++) {
      const [{ start, index, value }, column, factor, omitted] = source(e);
      for (let p = start[column]; p < start[column + 1]; p++) {
        if (index[p] !== omitted && value[p] !== 0) visit(e, index[p], factor * value[p]);
      }
    }
  };
  forEachEntry((_, index) => places.set(index, 0));
  const indices = Int32Array.from(places.keys()).sort();
  for (let k = 0; k < indices.length; k++) places.set(indices[k], k);
  const entries = new sparse.Triplets();
  forEachEntry((e, index, value) => entries.add(e, places.get(index) as number, value));
  return {
    neighbours: indices.map((index) => index + offset),
    terms: entries.toColumns(size, indices.length),
  };
}

/** For a block with as many columns as rows. */
function matrixVariable(
  block: Congruence,
  byRow: SparseColumns,
  curvatures: Float64Array,
  pullShape = curvatures,
): MatrixVariable | undefined {
  const size = svec.triangle(block.order);
  const first = byRow.start[block.start];
  for (let e = 1; e <= size; e++) if (byRow.start[block.start + e] !== first + e) return undefined;
  const columns = byRow.index.subarray(first, first + size);
  const scales = byRow.value.subarray(first, first + size);
  const isUniform = (diagonal: Float64Array): boolean => {
    const first = diagonal[columns[0]] / scales[0] ** 2;
    return scales.every((scale, e) => Math.abs(diagonal[columns[e]] / scale ** 2 - first) <= SAME * first);
  };
  const curvature = curvatures[columns[0]] / scales[0] ** 2;
  return isUniform(curvatures) && isUniform(pullShape) ? { columns, scales, curvature } : undefined;
}

/** P's diagonal, with NaN for each column that P ties to another. */
function separateCurvatures({ start, index, value }: SparseColumns): Float64Array {
  const curvatures = new Float64Array(start.length - 1);
  for (let j = 0; j < curvatures.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (index[p] === j) curvatures[j] += value[p];
      else curvatures[j] = curvatures[index[p]] = Number.NaN;
    }
  }
  return curvatures;
}
