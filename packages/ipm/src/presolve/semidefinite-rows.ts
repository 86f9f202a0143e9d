import type { Backend } from "@sdproj/linalg";
import type { Problem, ReductionStep } from "@sdproj/model";
import { firstIndices, type Groups, groupBy, membersOf, range } from "./entries.js";
import { RowTally } from "./row-tally.js";
import { factorSemidefinite, type SemidefiniteFactor } from "./semidefinite-factor.js";

/** One block's part of a psd sum of rows. The factor counts positions in `support`. */
export interface BlockFactor extends SemidefiniteFactor {
  readonly block: number;
  readonly support: number[];
  /** The positions in the sum of the rows that reach this block. */
  readonly members: number[];
}

/** The rows that are semidefinite, each with a multiplier y_k that makes -y_k A_k psd and b_k y_k >= 0. */
export interface SemidefiniteSum {
  readonly step: ReductionStep;
  /** Of -A*(y), in each block that it touches, each scalar apart. Undefined where its rank is in doubt. */
  readonly factors: BlockFactor[] | undefined;
}

/** One block's part of a sum of rows, dense on the indices that its diagonal uses. */
interface Piece {
  readonly block: number;
  readonly support: number[];
  readonly members: number[];
  matrix: Float64Array;
}

/** Lets a 2 x 2 minor that is zero but for rounding pass the quick test. */
const MINOR_SLACK = 1 + 1e-12;

export function findSemidefiniteRows(problem: Problem, backend: Backend): SemidefiniteSum {
  const tally = new RowTally(problem);
  const step: ReductionStep = { rows: [], multipliers: [] };
  const candidates = range(problem.b.length).filter((k) => tally.opposedSign(k) !== 0);
  if (candidates.length === 0) return { step, factors: undefined };
  const finder = new Finder(problem, backend);
  let latest: BlockFactor[] | undefined;
  for (const k of candidates) {
    const multiplier = -tally.opposedSign(k) / finder.largestEntry(k);
    const factors = Number.isFinite(multiplier) && finder.factor({ rows: [k], multipliers: [multiplier] });
    if (!factors) continue;
    latest = factors;
    step.rows.push(k);
    step.multipliers.push(multiplier);
  }
  return { step, factors: step.rows.length > 1 ? finder.factor(step) : latest };
}

class Finder {
  private readonly byRow: Groups;
  private readonly first: Int32Array;
  /** Scratch, by index of the whole matrix. The methods leave it as they found it. */
  private readonly diagonal: Float64Array;
  private readonly slot: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly backend: Backend,
  ) {
    this.byRow = groupBy(problem.A.constraint, problem.b.length);
    this.first = firstIndices(problem.blocks);
    this.diagonal = new Float64Array(this.first[problem.blocks.length]);
    this.slot = new Int32Array(this.diagonal.length).fill(-1);
  }

  /**
   * The row's largest entry in size, or NaN if a 2 x 2 minor is negative. That quick test spares most rows the
   * factorization, and puts every entry within the support of the diagonal.
   */
  largestEntry(k: number): number {
    const { block, row, col, value } = this.problem.A;
    const { first, diagonal } = this;
    const entries = membersOf(this.byRow, k);
    const onDiagonal = entries.filter((e) => row[e] === col[e]);
    for (const e of onDiagonal) diagonal[first[block[e]] + row[e]] = Math.sqrt(Math.abs(value[e]));
    let at = 0;
    for (; at < entries.length; at++) {
      const e = entries[at];
      const base = first[block[e]];
      if (Math.abs(value[e]) > MINOR_SLACK * diagonal[base + row[e]] * diagonal[base + col[e]]) break;
    }
    for (const e of onDiagonal) diagonal[first[block[e]] + row[e]] = 0;
    if (at < entries.length) return Number.NaN;
    return onDiagonal.reduce((most, e) => Math.max(most, Math.abs(value[e])), 0);
  }

  /** Factors -A*(y), for rows that passed the quick test. Undefined unless it is psd. */
  factor({ rows, multipliers }: ReductionStep): BlockFactor[] | undefined {
    const pieces = new Map<number, Piece>();
    for (let at = 0; at < rows.length; at++) this.addSupport(pieces, rows[at], at);
    for (const piece of pieces.values()) piece.matrix = new Float64Array(piece.support.length ** 2);
    for (let at = 0; at < rows.length; at++) this.addValues(pieces, rows[at], -multipliers[at]);
    for (const { block, support } of pieces.values()) {
      for (const i of support) this.slot[this.first[block] + i] = -1;
    }

    const factors: BlockFactor[] = [];
    for (const { matrix, ...piece } of pieces.values()) {
      const factor = factorSemidefinite(piece.support.length, matrix, this.backend);
      if (!factor) return undefined;
      factors.push({ ...factor, ...piece });
    }
    return factors;
  }

  /** A piece is known by its first index in the whole matrix. */
  private keyOf(e: number): number {
    const { blocks, A } = this.problem;
    return this.first[A.block[e]] + (blocks[A.block[e]].kind === "psd" ? 0 : A.row[e]);
  }

  private addSupport(pieces: Map<number, Piece>, k: number, member: number): void {
    const { block, row, col } = this.problem.A;
    const entries = membersOf(this.byRow, k);
    for (let at = 0; at < entries.length; at++) {
      const e = entries[at];
      if (row[e] !== col[e]) continue;
      const key = this.keyOf(e);
      const piece = pieces.get(key) ?? {
        block: block[e],
        support: [],
        members: [],
        matrix: new Float64Array(0),
      };
      pieces.set(key, piece);
      if (piece.members.at(-1) !== member) piece.members.push(member);
      const index = this.first[block[e]] + row[e];
      if (this.slot[index] < 0) this.slot[index] = piece.support.push(row[e]) - 1;
    }
  }

  private addValues(pieces: Map<number, Piece>, k: number, factor: number): void {
    const { block, row, col, value } = this.problem.A;
    const entries = membersOf(this.byRow, k);
    for (let at = 0; at < entries.length; at++) {
      const e = entries[at];
      const { matrix, support } = pieces.get(this.keyOf(e)) as Piece;
      const i = this.slot[this.first[block[e]] + row[e]];
      const j = this.slot[this.first[block[e]] + col[e]];
      matrix[i + j * support.length] += factor * value[e];
      if (i !== j) matrix[j + i * support.length] += factor * value[e];
    }
  }
}
