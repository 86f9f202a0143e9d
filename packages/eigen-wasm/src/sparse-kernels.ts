import type { Backend } from "@sdproj/linalg";
import type { Kernels } from "./kernels.js";
import type { Operands } from "./operands.js";

/** In the order of the fields of Plan in native/sparse-schur.cpp. */
// biome-ignore format: as laid out there
const PLAN_FIELDS = [
  "cellOffset", "cellSize", "cellTerms", "cellSlots",
  "termConstraint", "termEntries", "termSlotEnd", "termVectors",
  "entrySlot", "slotRow", "slotCol", "vectorEntries", "vectorIndex",
  "entryValue", "vectorValue",
] as const;

export type SparseKernels = Pick<Backend, "sparseProduct" | "sparseSolve" | "sparseSchur">;

export function sparseKernels(kernels: Kernels, operands: Operands): SparseKernels {
  return {
    sparseProduct: (n, alpha, A, B, beta, C, limit) =>
      operands.call(() => {
        const [a, b, c] = [operands.input(A, n * n), operands.input(B, n * n), operands.output(C, n * n)];
        const work = operands.workspace(kernels.sparseProductWorkspace(n, limit));
        return kernels.sparseProduct(n, alpha, a, b, beta, c, limit, work) === 1;
      }),
    sparseSolve: (n, { start, index, value }, columns, B) =>
      operands.call(() => {
        const starts = operands.input(start, n + 1);
        const [indices, values] = [operands.input(index, start[n]), operands.input(value, start[n])];
        const work = operands.workspace(kernels.sparseSolveWorkspace(n, columns));
        kernels.sparseSolve(n, starts, indices, values, columns, operands.output(B, n * columns), work);
      }),
    sparseSchur: (plan, m, P, Q, M) =>
      operands.call(() => {
        const arrays = PLAN_FIELDS.map((field) => operands.input(plan[field], plan[field].length));
        const native = operands.structure([...arrays, plan.cellSize.length]);
        const [p, q] = [operands.input(P, P.length), operands.input(Q, Q.length)];
        const work = operands.workspace(kernels.schurWorkspace(native));
        kernels.sparseSchur(native, m, p, q, operands.output(M, m * m), work);
      }),
  };
}
