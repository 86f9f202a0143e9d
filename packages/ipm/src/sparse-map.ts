import type { SchurPlan } from "@sdproj/linalg";
import type { Problem, SparseEntries } from "@sdproj/model";
import { multiplySparse } from "./block-operations.js";
import type { BlockSpace } from "./block-space.js";
import type { ConstraintMap } from "./constraint-map.js";
import type { DenseBlock } from "./dense-block.js";
import type { DenseColumns } from "./dense-columns.js";
import { extractBlocks, extractColumns, extractRankOne } from "./dense-parts.js";
import type { RankOneTerms } from "./rank-one-terms.js";
import { SlotMatrix } from "./slot-matrix.js";
import { buildTerms, sortEntries } from "./sparse-terms.js";
import { type DenseTerm, factorTerms } from "./term-factors.js";

/** Overwrites `out` with the symmetric matrix that has these entries. @deprecated */
export function scatter(space: BlockSpace, out: Float64Array, entries: SparseEntries): void {
  out.fill(0);
  const { block, row, col, value } = entries;
  for (let e = 0; e < value.length; e++) {
    const { kind, size } = space.blocks[block[e]];
    const stride = kind === "psd" ? size : 0;
    out[space.offsets[block[e]] + row[e] + col[e] * stride] = value[e];
    out[space.offsets[block[e]] + col[e] + row[e] * stride] = value[e];
  }
}

/**
 * A problem's constraints as it gives them: by their nonzero entries, of which dense columns, blocks and terms
 * of rank one are held apart. It lives in the space's arena.
 * @deprecated
 */
export class SparseMap implements ConstraintMap {
  readonly rows: number;
  readonly schurCost: number;
  private readonly plan: SchurPlan;
  private readonly slots: SlotMatrix;
  private readonly denseTerms: DenseTerm[];
  /** These share no cell with any other part, so they need no cross terms. */
  private readonly denseParts: (DenseColumns | DenseBlock)[];
  private readonly rankOne: RankOneTerms[];
  private readonly scratch: Float64Array;

  constructor(
    readonly space: BlockSpace,
    problem: Pick<Problem, "A" | "b">,
  ) {
    const {
      A,
      b: { length: m },
    } = problem;
    const { order, cell } = sortEntries(space, problem);
    const [rest, columns] = extractColumns(space, A, m, order, cell);
    const [others, rankOne] = extractRankOne(space, A, rest);
    const [sparse, blocks] = extractBlocks(space, A, others, rankOne);
    const { plan, denseTerms, cost } = factorTerms(space, buildTerms(space, A, sparse, cell));
    this.rows = m;
    this.plan = plan;
    this.slots = new SlotMatrix(space, plan);
    this.denseTerms = denseTerms;
    this.denseParts = [...columns, ...blocks];
    this.rankOne = rankOne;
    const rankOneCost = rankOne.reduce((sum, { n, weights: { length: r } }) => sum + 4 * n * r * (n + r), 0);
    this.schurCost = this.denseParts.reduce((sum, part) => sum + part.cost, cost + rankOneCost);
    const room = ({ cell, support }: DenseTerm): number =>
      plan.cellSize[cell] * (plan.cellSize[cell] + 2 * support.length);
    this.scratch = space.arena.doubles(denseTerms.reduce((most, term) => Math.max(most, room(term)), 0));
  }

  apply(out: Float64Array, X: Float64Array): void {
    this.slots.read(X);
    this.slots.apply(out);
    for (const part of this.denseParts) part.apply(out, X);
    for (const terms of this.rankOne) terms.apply(out, X);
  }

  applyProduct(out: Float64Array, P: Float64Array, T: Float64Array, work: Float64Array): void {
    this.slots.readProduct(P, T, work);
    this.slots.apply(out);
    for (const part of this.denseParts) part.apply(out, T, P);
    for (const terms of this.rankOne) terms.apply(out, T, P);
  }

  adjoint(out: Float64Array, y: Float64Array): void {
    this.slots.adjoint(out, y);
    for (const part of this.denseParts) part.adjoint(out, y);
    for (const terms of this.rankOne) {
      terms.addAdjoint(out, 1, y);
      this.space.backend.symmetrize(terms.n, out.subarray(terms.offset));
    }
  }

  adjointProduct(
    out: Float64Array,
    alpha: number,
    y: Float64Array,
    X: Float64Array,
    beta: 0 | 1,
    work: Float64Array,
  ): void {
    this.slots.adjoint(work, y);
    for (const part of this.denseParts) part.adjoint(work, y);
    multiplySparse(this.space, out, alpha, work, X, beta);
    for (const terms of this.rankOne) terms.addAdjoint(out, alpha, y, X);
  }

  schur(out: Float64Array, P: Float64Array, Q: Float64Array): void {
    this.space.backend.sparseSchur(this.plan, this.rows, P, Q, out);
    for (const term of this.denseTerms) this.addDenseTerm(out, P, Q, term);
    for (const part of this.denseParts) part.schur(out, P, Q, this.rows);
    for (const terms of this.rankOne) {
      terms.schur(out, this.rows, P, Q);
      this.addCrossTerms(out, terms);
    }
  }

  /** With G = weight (P u)(Q u)' for each term of rank one, adds its inner products with the block's other terms. */
  private addCrossTerms(
    out: Float64Array,
    { n, offset, constraints, weights, left, right }: RankOneTerms,
  ): void {
    const { plan, slots } = this;
    const cell = plan.cellOffset.indexOf(offset);
    if (cell < 0) return;
    constraints.forEach((l, column) => {
      for (let slot = plan.cellSlots[cell]; slot < plan.cellSlots[cell + 1]; slot++) {
        const i = column * n + plan.slotRow[slot];
        const j = column * n + plan.slotCol[slot];
        slots.values[slot] = weights[column] * (left[i] * right[j] + left[j] * right[i]);
      }
      slots.addToSchur(out, this.rows, l, plan.cellTerms[cell], plan.cellTerms[cell + 1]);
    });
  }

  /** G = P[:, support] A[support, support] Q[:, support]', then its inner products with the later terms. */
  private addDenseTerm(
    out: Float64Array,
    P: Float64Array,
    Q: Float64Array,
    { cell, term, support }: DenseTerm,
  ): void {
    const { plan, slots, scratch } = this;
    const [n, s, offset] = [plan.cellSize[cell], support.length, plan.cellOffset[cell]];
    const [G, columns, PA] = [scratch, scratch.subarray(n * n), scratch.subarray(n * n + n * s)];
    const takeColumns = (M: Float64Array): void => {
      for (let j = 0; j < s; j++)
        columns.set(M.subarray(offset + n * support[j], offset + n * support[j] + n), j * n);
    };
    // Until the first product, PA holds each index's place in the support.
    for (let j = 0; j < s; j++) PA[support[j]] = j;
    G.fill(0, 0, s * s);
    for (let e = plan.termEntries[term]; e < plan.termEntries[term + 1]; e++) {
      const i = PA[plan.slotRow[plan.entrySlot[e]]] | 0;
      const j = PA[plan.slotCol[plan.entrySlot[e]]] | 0;
      G[i + s * j] = plan.entryValue[e];
      G[j + s * i] += plan.entryValue[e];
    }
    takeColumns(P);
    this.space.backend.gemm("N", "N", n, s, s, 1, columns, G, 0, PA);
    takeColumns(Q);
    this.space.backend.gemm("N", "T", n, n, s, 1, PA, columns, 0, G);
    slots.read(G, plan.cellSlots[cell], plan.termSlotEnd[term], offset);
    slots.addToSchur(out, this.rows, plan.termConstraint[term], term, plan.cellTerms[cell + 1]);
  }
}
