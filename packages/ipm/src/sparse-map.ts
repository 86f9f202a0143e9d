import type { SchurPlan } from "@sdproj/linalg";
import type { Problem, SparseEntries } from "@sdproj/model";
import { multiplySparse } from "./block-operations.js";
import type { BlockSpace } from "./block-space.js";
import type { ConstraintMap } from "./constraint-map.js";
import type { RankOneTerms } from "./rank-one-terms.js";
import { buildTerms } from "./sparse-terms.js";
import { type DenseTerm, factorTerms, LOOP_COST } from "./term-factors.js";

/** Overwrites `out` with the symmetric matrix that has these entries. */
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

/** A problem's constraints as it gives them: by their nonzero entries. It lives in the space's arena. */
export class SparseMap implements ConstraintMap {
  readonly rows: number;
  readonly schurCost: number;
  private readonly plan: SchurPlan;
  private readonly denseTerms: DenseTerm[];
  private readonly rankOne: RankOneTerms[];
  /** A symmetric matrix on the slots alone. */
  private readonly g: Float64Array;
  /** Each index's place in a dense term's support. */
  private readonly place: Int32Array;
  private readonly scratch: Float64Array;

  constructor(
    readonly space: BlockSpace,
    problem: Pick<Problem, "A" | "b">,
  ) {
    this.rows = problem.b.length;
    const [terms, rankOne] = buildTerms(space, problem);
    const { plan, denseTerms, cost } = factorTerms(space, terms);
    this.plan = plan;
    this.rankOne = rankOne;
    this.denseTerms = denseTerms;
    this.schurCost = rankOne.reduce(
      (sum, { n, constraints: { length: r } }) => sum + 4 * n * r * (n + r),
      cost,
    );
    this.g = space.arena.doubles(terms.slotRow.length);
    this.place = new Int32Array(terms.cellSize.reduce((most, n) => Math.max(most, n), 0));
    const needs = denseTerms.map(({ cell, support }) => {
      const n = terms.cellSize[cell];
      return n * n + 2 * n * support.length;
    });
    this.scratch = space.arena.doubles(needs.reduce((most, need) => Math.max(most, need), 0));
  }

  apply(out: Float64Array, X: Float64Array): void {
    const { cellOffset, cellSlots } = this.plan;
    for (let cell = 0; cell < cellOffset.length; cell++) {
      this.readSlots(X, cellOffset[cell], cell, cellSlots[cell + 1]);
    }
    this.applyToSlots(out);
    for (const terms of this.rankOne) terms.apply(out, X);
  }

  applyProduct(out: Float64Array, P: Float64Array, T: Float64Array, work: Float64Array): void {
    const { cellOffset, cellSize, cellSlots, slotRow, slotCol } = this.plan;
    for (let cell = 0; cell < cellSize.length; cell++) {
      const n = cellSize[cell];
      const offset = cellOffset[cell];
      const end = cellSlots[cell + 1];
      if (n > 4 && (end - cellSlots[cell]) * LOOP_COST > n * n) {
        const [left, right] = [P.subarray(offset), T.subarray(offset)];
        this.space.backend.gemm("N", "N", n, n, n, 1, left, right, 0, work);
        this.readSlots(work, 0, cell, end);
        continue;
      }
      for (let slot = cellSlots[cell]; slot < end; slot++) {
        const i = offset + n * slotRow[slot];
        const j = offset + n * slotCol[slot];
        let sum = 0;
        if (i === j) for (let k = 0; k < n; k++) sum += P[i + k] * T[i + k];
        else for (let k = 0; k < n; k++) sum += P[i + k] * T[j + k] + P[j + k] * T[i + k];
        this.g[slot] = i === j ? 2 * sum : sum;
      }
    }
    this.applyToSlots(out);
    for (const terms of this.rankOne) terms.apply(out, T, P);
  }

  adjoint(out: Float64Array, y: Float64Array): void {
    this.sparseAdjoint(out, y);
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
    this.sparseAdjoint(work, y);
    multiplySparse(this.space, out, alpha, work, X, beta);
    for (const terms of this.rankOne) terms.addAdjoint(out, alpha, y, X);
  }

  private sparseAdjoint(out: Float64Array, y: Float64Array): void {
    const { cellOffset, cellSize, cellSlots, slotRow, slotCol } = this.plan;
    const { termConstraint, termEntries, entrySlot, entryValue } = this.plan;
    const g = this.g.fill(0);
    for (let term = 0, e = 0; term < termConstraint.length; term++) {
      const factor = y[termConstraint[term]];
      for (const end = termEntries[term + 1]; e < end; e++) g[entrySlot[e]] += factor * entryValue[e];
    }
    out.fill(0);
    for (let cell = 0, slot = 0; cell < cellSize.length; cell++) {
      const n = cellSize[cell];
      const offset = cellOffset[cell];
      for (const end = cellSlots[cell + 1]; slot < end; slot++) {
        out[offset + slotRow[slot] + n * slotCol[slot]] = g[slot];
        out[offset + slotCol[slot] + n * slotRow[slot]] += g[slot];
      }
    }
  }

  schur(out: Float64Array, P: Float64Array, Q: Float64Array): void {
    this.space.backend.sparseSchur(this.plan, this.rows, P, Q, out);
    for (const term of this.denseTerms) this.addDenseTerm(out, P, Q, term);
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
    const { plan, g } = this;
    const cell = plan.cellOffset.indexOf(offset);
    if (cell < 0) return;
    constraints.forEach((l, column) => {
      for (let slot = plan.cellSlots[cell]; slot < plan.cellSlots[cell + 1]; slot++) {
        const i = column * n + plan.slotRow[slot];
        const j = column * n + plan.slotCol[slot];
        g[slot] = weights[column] * (left[i] * right[j] + left[j] * right[i]);
      }
      addInnerProducts(plan, out, this.rows, g, l, plan.cellTerms[cell], plan.cellTerms[cell + 1]);
    });
  }

  /** G = P[:, support] A[support, support] Q[:, support]', then its inner products with the later terms. */
  private addDenseTerm(out: Float64Array, P: Float64Array, Q: Float64Array, dense: DenseTerm): void {
    const { plan, scratch } = this;
    const { cell, term, support } = dense;
    const [n, s, offset] = [plan.cellSize[cell], support.length, plan.cellOffset[cell]];
    const [G, columns, PA] = [scratch, scratch.subarray(n * n), scratch.subarray(n * n + n * s)];
    const takeColumns = (M: Float64Array) => {
      for (let j = 0; j < s; j++) {
        columns.set(M.subarray(offset + n * support[j], offset + n * support[j] + n), j * n);
      }
    };
    const { place } = this;
    for (let j = 0; j < s; j++) place[support[j]] = j;
    G.fill(0, 0, s * s);
    for (let e = plan.termEntries[term]; e < plan.termEntries[term + 1]; e++) {
      const i = place[plan.slotRow[plan.entrySlot[e]]];
      const j = place[plan.slotCol[plan.entrySlot[e]]];
      G[i + s * j] = plan.entryValue[e];
      G[j + s * i] += plan.entryValue[e];
    }
    takeColumns(P);
    this.space.backend.gemm("N", "N", n, s, s, 1, columns, G, 0, PA);
    takeColumns(Q);
    this.space.backend.gemm("N", "T", n, n, s, 1, PA, columns, 0, G);
    this.readSlots(G, 0, cell, plan.termSlotEnd[term]);
    addInnerProducts(plan, out, this.rows, this.g, plan.termConstraint[term], term, plan.cellTerms[cell + 1]);
  }

  /** g = M + M' on a cell's slots before `end`, for the block of M at `offset`. */
  private readSlots(M: Float64Array, offset: number, cell: number, end: number): void {
    const { slotRow, slotCol } = this.plan;
    const n = this.plan.cellSize[cell];
    const { g } = this;
    for (let slot = this.plan.cellSlots[cell]; slot < end; slot++) {
      g[slot] = M[offset + slotRow[slot] + n * slotCol[slot]] + M[offset + slotCol[slot] + n * slotRow[slot]];
    }
  }

  private applyToSlots(out: Float64Array): void {
    const { termConstraint, termEntries, entrySlot, entryValue } = this.plan;
    const { g } = this;
    out.fill(0);
    for (let term = 0, e = 0; term < termConstraint.length; term++) {
      let sum = 0;
      for (const end = termEntries[term + 1]; e < end; e++) sum += entryValue[e] * g[entrySlot[e]];
      out[termConstraint[term]] += sum;
    }
  }
}

/** With g = G + G' on the slots, adds <A_k, G> to M[k, l] for the terms k from `term` up to `termEnd`. */
function addInnerProducts(
  { termConstraint, termEntries, entrySlot, entryValue }: SchurPlan,
  M: Float64Array,
  m: number,
  g: Float64Array,
  l: number,
  term: number,
  termEnd: number,
): void {
  for (let other = term, e = termEntries[term]; other < termEnd; other++) {
    let sum = 0;
    for (const end = termEntries[other + 1]; e < end; e++) sum += entryValue[e] * g[entrySlot[e]];
    const k = termConstraint[other];
    M[k >= l ? k + l * m : l + k * m] += sum;
  }
}
