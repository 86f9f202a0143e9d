import {
  type BlockMatrix,
  blockLength,
  type Certificate,
  type Point,
  type Problem,
  type SparseEntries,
  type Status,
} from "@sdproj/model";
import { zeroMatrix } from "./block-matrix.js";
import { DisjointSets } from "./disjoint-sets.js";
import { filterEntries, firstIndices } from "./presolve/entries.js";

/** Each part takes a run of its own. Beyond this many, those with data of like size share one. */
const MOST_PARTS = 8;
/** Sizes within this factor are alike: neither hides more than two digits of the other. */
const ALIKE = 100;

/** The status of a problem is the last of these that any of its parts has. */
export const STATUSES_BY_GRAVITY: readonly Status[] = [
  "optimal",
  "inaccurate",
  "stalled",
  "iteration_limit",
  "time_limit",
  "aborted",
  "dual_infeasible",
  "primal_infeasible",
];

/** Some rows of a problem, with the psd blocks and the scalars that no other row reaches. */
export class Part {
  readonly problem: Problem;

  constructor(
    private readonly whole: Problem,
    readonly rows: number[],
    /** The blocks that it draws on, each with the indices that it takes: all of a psd block's. */
    private readonly pieces: ReadonlyMap<number, number[]>,
  ) {
    const first = firstIndices(whole.blocks);
    const [newBlock, newIndex] = [0, 1].map(() => new Int32Array(first[whole.blocks.length]).fill(-1));
    const blocks = [...pieces].map(([block, indices], place) => {
      indices.forEach((index, at) => {
        newBlock[first[block] + index] = place;
        newIndex[first[block] + index] = at;
      });
      return { kind: whole.blocks[block].kind, size: indices.length };
    });
    const own = <T extends SparseEntries>(all: T): T => {
      const kept = filterEntries(
        all,
        (e) => all.value[e] !== 0 && newBlock[first[all.block[e]] + all.row[e]] >= 0,
      );
      const { block, row, col } = kept;
      for (let e = 0; e < block.length; e++) {
        const base = first[block[e]];
        [block[e], row[e], col[e]] = [
          newBlock[base + row[e]],
          newIndex[base + row[e]],
          newIndex[base + col[e]],
        ];
      }
      return kept;
    };
    const newRow = new Int32Array(whole.b.length);
    for (const [at, row] of rows.entries()) newRow[row] = at;
    const A = own(whole.A);
    const constraint = A.constraint.map((row) => newRow[row]);
    this.problem = { blocks, C: own(whole.C), A: { ...A, constraint }, b: this.takeRows(whole.b) };
  }

  takeRows(y: ArrayLike<number>): Float64Array {
    return Float64Array.from(this.rows, (row) => y[row]);
  }

  /** Its share of a matrix, or of weights, where one number may stand for a block. */
  takeBlocks<T extends number | ArrayLike<number>>(M: readonly T[]): (T | Float64Array)[] {
    return [...this.pieces].map(([block, indices]) => {
      const given = M[block];
      if (typeof given === "number" || this.whole.blocks[block].kind === "psd") return given;
      return Float64Array.from(indices, (index) => given[index]);
    });
  }

  /** A proof that the part is infeasible is one for the whole. */
  liftCertificate(certificate: Certificate): Certificate {
    if (certificate.kind === "primal_ray") return { ...certificate, X: this.putBlocks(certificate.X) };
    if (certificate.kind === "dual_ray") return { ...certificate, y: this.putRows(certificate.y) };
    const steps = certificate.steps.map((step) => ({
      ...step,
      rows: step.rows.map((row) => this.rows[row]),
    }));
    return { ...certificate, steps };
  }

  private putRows(y: Float64Array, out: Float64Array = new Float64Array(this.whole.b.length)): Float64Array {
    for (const [at, row] of this.rows.entries()) out[row] = y[at];
    return out;
  }

  private putBlocks(M: BlockMatrix, out: BlockMatrix = zeroMatrix(this.whole.blocks)): BlockMatrix {
    [...this.pieces].forEach(([block, indices], place) => {
      if (M[place].length === blockLength(this.whole.blocks[block])) out[block].set(M[place]);
      else for (const [at, index] of indices.entries()) out[block][index] = M[place][at];
    });
    return out;
  }

  /** Writes a point of its own into one of the whole problem, which is returned. */
  put({ X, y, S }: Point, out: Point): Point {
    return { X: this.putBlocks(X, out.X), y: this.putRows(y, out.y), S: this.putBlocks(S, out.S) };
  }
}

/**
 * The parts of a problem that share no variable, or undefined if it is all of a piece. Solved together, a large part
 * would hide a small one's errors, its duality gap, or its lack of an optimum.
 */
export function independentParts(problem: Problem): Part[] | undefined {
  const { blocks, A, b } = problem;
  const first = firstIndices(blocks);
  const order = first[blocks.length];
  // The indices of X come first, and then the rows.
  const sets = new DisjointSets(order + b.length);
  blocks.forEach(({ kind, size }, block) => {
    for (let i = 1; kind === "psd" && i < size; i++) sets.join(first[block], first[block] + i);
  });
  for (let e = 0; e < A.value.length; e++)
    if (A.value[e] !== 0) sets.join(first[A.block[e]] + A.row[e], order + A.constraint[e]);

  const groupOf = groups(problem, sets, first);
  const members = new Map<string, { rows: number[]; pieces: Map<number, number[]> }>();
  blocks.forEach(({ size }, block) => {
    for (let index = 0; index < size; index++) {
      const key = groupOf(first[block] + index);
      const group = members.get(key) ?? { rows: [], pieces: new Map() };
      members.set(key, group);
      if (!group.pieces.get(block)?.push(index)) group.pieces.set(block, [index]);
    }
  });
  if (members.size < 2) return undefined;
  // An empty row has no variables to go with.
  const [anyGroup] = members.values();
  for (let row = 0; row < b.length; row++) (members.get(groupOf(order + row)) ?? anyGroup).rows.push(row);
  return [...members.values()].map(({ rows, pieces }) => new Part(problem, rows, pieces));
}

/** Names the group of each index and row: its connected component, or where those are many, their kind and sizes. */
function groups(
  { blocks, A, C, b }: Problem,
  sets: DisjointSets,
  first: Int32Array,
): (node: number) => string {
  const order = first[blocks.length];
  const [coefficient, rhs, cost, curved] = [0, 1, 2, 3].map(() => new Float64Array(order + b.length));
  const raise = (sizes: Float64Array, node: number, value: number): void => {
    const root = sets.root(node);
    sizes[root] = Math.max(sizes[root], Math.abs(value));
  };
  for (let e = 0; e < A.value.length; e++) raise(coefficient, order + A.constraint[e], A.value[e]);
  for (let e = 0; e < C.value.length; e++) raise(cost, first[C.block[e]] + C.row[e], C.value[e]);
  for (let row = 0; row < b.length; row++) raise(rhs, order + row, b[row]);
  for (const [block, { kind, size }] of blocks.entries())
    raise(curved, first[block], Number(kind === "psd" && size > 1));
  const isFew = coefficient.filter((size) => size > 0).length <= MOST_PARTS;
  const level = (size: number): number => Math.round(Math.log(size) / Math.log(ALIKE));
  const names: string[] = [];
  return (node) => {
    const root = sets.root(node);
    if (coefficient[root] === 0) return node < order ? "unconstrained" : "empty";
    names[root] ??= isFew
      ? `${root}`
      : [curved[root], level(rhs[root] / coefficient[root]), level(cost[root])].join();
    return names[root];
  };
}
