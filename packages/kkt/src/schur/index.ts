import type { Cone, Hessian } from "@sdproj/cones";
import { type Backend, createSparseLdl, type SparseLdl, type SymmetricPattern } from "@sdproj/linalg";
import { coneRows, type SparseColumns, sparse } from "@sdproj/model";
import { type Elimination, planEliminations } from "./plan.js";
import { SchurLdl } from "./schur-ldl.js";

/** How a Newton system is factored: sparsely, but for the semidefinite cones that are better eliminated. */
export interface Factorization {
  /** For each cone, the part of H that the matrix holds as entries. */
  readonly hessians: readonly Hessian[];
  readonly eliminations: readonly Elimination[];
  /** The rows of the eliminated cones, and the columns of those that are matrix variables. */
  readonly eliminatedRows: Int32Array;
  readonly eliminatedColumns: Int32Array;
  create(backend: Backend, pattern: SymmetricPattern, signs: Int8Array): SparseLdl;
}

export function chooseFactorization(
  P: SparseColumns,
  A: SparseColumns,
  m: number,
  cones: readonly Cone[],
  pullShape?: Float64Array,
): Factorization {
  const eliminations = planEliminations(P, A, m, cones, pullShape);
  const starts = new Set(eliminations.map(({ block }) => block.start));
  const rows = eliminations.flatMap(({ block: { start, order } }) =>
    Array.from({ length: coneRows({ kind: "psd", order }) }, (_, e) => start + e),
  );
  return {
    hessians: cones.map((cone) => cone.hessianWithout?.(starts) ?? cone),
    eliminations,
    eliminatedRows: Int32Array.from(rows),
    eliminatedColumns: Int32Array.from(
      eliminations.flatMap(({ variable }) => [...(variable?.columns ?? [])]),
    ),
    create: (backend, pattern, signs) =>
      eliminations.length === 0
        ? createSparseLdl(backend, pattern, signs)
        : new SchurLdl(backend, pattern, signs, sparse.columnCount(A), eliminations),
  };
}
