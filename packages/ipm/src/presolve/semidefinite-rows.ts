import type { Backend } from "@sdproj/linalg";
import type { Problem, ReductionStep } from "@sdproj/model";
import { firstIndices, type Groups, groupBy, membersOf, range } from "./entries.js";
import { factorSemidefinite, type SemidefiniteFactor } from "./semidefinite-factor.js";

/** One block's part of a psd sum of rows. The factor counts positions in `support`. */
export interface BlockFactor extends SemidefiniteFactor {
  readonly block: number;
  readonly support: number[];
  /** The positions in the sum of the rows that reach this block. */
  readonly members: number[];
}

/** Lets a 2 x 2 minor that is zero but for rounding pass the quick test. */
const MINOR_SLACK = 1 + 1e-12;

/** Recognizes and factors rows whose matrices are semidefinite. */
export class SemidefiniteRows {
  private readonly byRow: Groups;
  private readonly first: Int32Array;
  private readonly diagonal: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly backend: Backend,
  ) {
    this.byRow = groupBy(problem.A.constraint, problem.b.length);
    this.first = firstIndices(problem.blocks);
    this.diagonal = new Float64Array(this.first[problem.blocks.length]);
  }

  /** A multiplier y_k that makes -y_k A_k psd with b_k y_k >= 0, or 0 if there is none. */
  multiplier(k: number): number {
    const { block, row, col, value } = this.problem.A;
    const { first, diagonal } = this;
    const entries = membersOf(this.byRow, k);
    let least = 0;
    let most = 0;
    for (const e of entries) {
      if (row[e] !== col[e]) continue;
      least = Math.min(least, value[e]);
      most = Math.max(most, value[e]);
    }
    if (least < 0 === most > 0) return 0;
    const multiplier = -1 / (least + most);
    if (multiplier * this.problem.b[k] < 0) return 0;

    for (const e of entries) if (row[e] === col[e]) diagonal[first[block[e]] + row[e]] = value[e];
    const plausible = entries.every(
      (e) =>
        value[e] ** 2 <=
        MINOR_SLACK * diagonal[first[block[e]] + row[e]] * diagonal[first[block[e]] + col[e]],
    );
    for (const e of entries) diagonal[first[block[e]] + row[e]] = 0;
    return plausible && this.factor({ rows: [k], multipliers: [multiplier] }) ? multiplier : 0;
  }

  /** Factors -A*(y) in each block that it touches, each scalar apart. Undefined unless it is psd. */
  factor({ rows, multipliers }: ReductionStep): BlockFactor[] | undefined {
    const { blocks, A } = this.problem;
    const pieces = new Map<number, { entries: number[]; values: number[]; members: number[] }>();
    rows.forEach((k, at) => {
      for (const e of membersOf(this.byRow, k)) {
        const key = this.first[A.block[e]] + (blocks[A.block[e]].kind === "psd" ? 0 : A.row[e]);
        const piece = pieces.get(key) ?? { entries: [], values: [], members: [] };
        pieces.set(key, piece);
        if (piece.members.at(-1) !== at) piece.members.push(at);
        piece.entries.push(e);
        piece.values.push(-multipliers[at] * A.value[e]);
      }
    });

    const factors: BlockFactor[] = [];
    for (const { entries, values, members } of pieces.values()) {
      const support = [...new Set(entries.filter((e) => A.row[e] === A.col[e]).map((e) => A.row[e]))];
      const n = support.length;
      const slots = new Map(range(n).map((at) => [support[at], at]));
      const M = new Float64Array(n * n);
      for (let at = 0; at < entries.length; at++) {
        const i = slots.get(A.row[entries[at]]);
        const j = slots.get(A.col[entries[at]]);
        if (i === undefined || j === undefined) return undefined;
        M[i + j * n] += values[at];
        if (i !== j) M[j + i * n] += values[at];
      }
      const factor = factorSemidefinite(n, M, this.backend);
      if (!factor) return undefined;
      factors.push({ ...factor, block: A.block[entries[0]], support, members });
    }
    return factors;
  }
}
