/**
 * Sparse symmetric constraint matrices A_k, laid out for `Backend.sparseSchur`. A plan must not change once a
 * backend has seen it.
 *
 * A cell is a square block on the diagonal, a term is one constraint's part in one cell, and a slot is a
 * position in a cell that some term uses. Every cell lists its terms in the same order of constraints.
 *
 * A term is given twice. It is the sum over its entries of value (e_row e_col' + e_col e_row'), so diagonal
 * values are halved. It is also the sum of u v' over its pairs of sparse vectors, unless it has none. A term
 * of a 1 x 1 cell has one entry, and needs no vectors.
 *
 * An array of starts has one more element than there are owners: the total.
 */
export interface SchurPlan {
  /** Where each cell's block starts in P and Q. */
  readonly cellOffset: Int32Array;
  readonly cellSize: Int32Array;
  /** Starts of each cell's terms. */
  readonly cellTerms: Int32Array;
  /** Starts of each cell's slots. */
  readonly cellSlots: Int32Array;
  readonly termConstraint: Int32Array;
  /** Starts of each term's entries. */
  readonly termEntries: Int32Array;
  /** A term and the later ones of its cell use only the slots before this one. */
  readonly termSlotEnd: Int32Array;
  /** Starts of each term's vectors u, v, u, v, ... */
  readonly termVectors: Int32Array;
  readonly entrySlot: Int32Array;
  readonly entryValue: Float64Array;
  readonly slotRow: Int32Array;
  readonly slotCol: Int32Array;
  /** Starts of each vector's indices and values. */
  readonly vectorEntries: Int32Array;
  readonly vectorIndex: Int32Array;
  readonly vectorValue: Float64Array;
}
