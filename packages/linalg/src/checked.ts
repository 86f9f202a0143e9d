import type { Backend } from "./backend.js";
import { checkedLdl } from "./checked-ldl.js";
import { checkPlan } from "./checked-plan.js";
import { checkFactor } from "./sparse-factor.js";

/**
 * Wraps a backend so that a bad dimension or a short array is a RangeError, and a call with an empty output
 * returns at once. Native kernels can then trust their arguments, where a mistake would corrupt memory.
 */
export function withOperandChecks(backend: Backend): Backend {
  const sparseLdl = backend.sparseLdl?.bind(backend);
  return {
    name: backend.name,
    threads: backend.threads,
    capacity: backend.capacity,
    arena: () => backend.arena(),
    link: backend.link?.bind(backend),
    dispose: () => backend.dispose(),
    combine(n, alpha, A, beta, B, C) {
      need("combine", "A", A, n, 1, 1);
      need("combine", "B", B, n, 1, 1);
      if (need("combine", "C", C, n, 1, 1)) backend.combine(n, alpha, A, beta, B, C);
    },
    dot(n, A, B) {
      need("dot", "A", A, n, 1, 1);
      return need("dot", "B", B, n, 1, 1) ? backend.dot(n, A, B) : 0;
    },
    symmetrize(n, A, count = 1) {
      if (need("symmetrize", "A", A, n, n, count)) backend.symmetrize(n, A, count);
    },
    gemm(transA, transB, m, n, k, alpha, A, B, beta, C, count = 1) {
      need("gemm", "A", A, m, k, count);
      need("gemm", "B", B, k, n, count);
      if (need("gemm", "C", C, m, n, count))
        backend.gemm(transA, transB, m, n, k, alpha, A, B, beta, C, count);
    },
    syrk(trans, n, k, alpha, A, beta, C, count = 1) {
      need("syrk", "A", A, n, k, count);
      if (need("syrk", "C", C, n, n, count)) backend.syrk(trans, n, k, alpha, A, beta, C, count);
    },
    trsm(side, trans, m, n, L, B, count = 1) {
      const order = side === "left" ? m : n;
      need("trsm", "L", L, order, order, count);
      if (need("trsm", "B", B, m, n, count)) backend.trsm(side, trans, m, n, L, B, count);
    },
    trmm(side, trans, m, n, L, B, count = 1) {
      const order = side === "left" ? m : n;
      need("trmm", "L", L, order, order, count);
      if (need("trmm", "B", B, m, n, count)) backend.trmm(side, trans, m, n, L, B, count);
    },
    cholesky(n, A, count = 1) {
      return !need("cholesky", "A", A, n, n, count) || backend.cholesky(n, A, count);
    },
    choleskyInverse(n, L, count = 1) {
      if (need("choleskyInverse", "L", L, n, n, count)) backend.choleskyInverse(n, L, count);
    },
    pivotedCholesky(n, A, pivots, tolerance) {
      need("pivotedCholesky", "pivots", pivots, n, 1, 1);
      return need("pivotedCholesky", "A", A, n, n, 1) ? backend.pivotedCholesky(n, A, pivots, tolerance) : 0;
    },
    lq(m, n, A) {
      if (m > n) throw new RangeError(`lq: A is ${m} x ${n}, but may not have more rows than columns`);
      if (need("lq", "A", A, m, n, 1)) backend.lq(m, n, A);
    },
    eigen(n, A, values, vectors, count = 1) {
      need("eigen", "values", values, n, 1, count);
      return !need("eigen", "A", A, n, n, count) || backend.eigen(n, A, values, vectors, count);
    },
    sparseProduct(n, alpha, A, B, beta, C, limit) {
      if (!(limit >= 0)) throw new RangeError(`sparseProduct: the limit cannot be ${limit}`);
      need("sparseProduct", "A", A, n, n, 1);
      need("sparseProduct", "B", B, n, n, 1);
      const most = Math.min(Math.floor(limit), n * n);
      return !need("sparseProduct", "C", C, n, n, 1) || backend.sparseProduct(n, alpha, A, B, beta, C, most);
    },
    sparseSolve(n, L, columns, B) {
      if (!need("sparseSolve", "B", B, n, columns, 1)) return;
      checkFactor(n, L);
      backend.sparseSolve(n, L, columns, B);
    },
    sparseSchur(plan, m, P, Q, M) {
      const { constraints, length } = checkPlan(plan);
      if (constraints > m)
        throw new RangeError(`sparseSchur: the plan has ${constraints} constraints, not ${m}`);
      need("sparseSchur", "P", P, length, 1, 1);
      need("sparseSchur", "Q", Q, length, 1, 1);
      if (need("sparseSchur", "M", M, m, m, 1)) backend.sparseSchur(plan, m, P, Q, M);
    },
    ...(sparseLdl && {
      sparseLdl: (pattern, signs, product) =>
        checkedLdl(pattern, signs, () => sparseLdl(pattern, signs, product)),
    }),
  };
}

/** Returns whether the operand has any entries. */
function need(
  kernel: string,
  name: string,
  array: ArrayLike<number>,
  rows: number,
  columns: number,
  count: number,
): boolean {
  const length = rows * columns * count;
  if (rows >>> 0 !== rows || columns >>> 0 !== columns || count >>> 0 !== count) {
    throw new RangeError(`${kernel}: ${name} cannot be ${count} matrices of size ${rows} x ${columns}`);
  }
  if (array.length < length) {
    throw new RangeError(`${kernel}: ${name} has ${array.length} entries, but needs ${length}`);
  }
  return length > 0;
}
