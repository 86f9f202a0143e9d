import { createJsBackend } from "@sdproj/linalg";
import { conformanceCases } from "@sdproj/linalg/conformance";
import { expect, test } from "vitest";

const backend = createJsBackend();

for (const { name, run } of conformanceCases) test(name, () => run(backend));

const faults = {
  "gemm reads C when beta is 0": {
    gemm: (ta, tb, m, n, k, alpha, A, B, beta, C, count) =>
      backend.gemm(ta, tb, m, n, k, alpha, A, B, beta || 1e-300, C, count),
  },
  "syrk writes both triangles": {
    syrk: (trans, n, k, alpha, A, beta, C, count) =>
      backend.gemm(trans, trans === "N" ? "T" : "N", n, n, k, alpha, A, A, beta, C, count),
  },
  "trsm ignores the batch": {
    trsm: (side, trans, m, n, L, B, count) => backend.trsm(side, trans, m, n, L, B, Math.min(count, 1)),
  },
  "cholesky accepts anything": { cholesky: (...operands) => backend.cholesky(...operands) || true },
  "eigen rounds to single precision": {
    eigen(n, A, values, vectors, count) {
      A.set(Float32Array.from(A));
      return backend.eigen(n, A, values, vectors, count);
    },
  },
};

test.each(Object.keys(faults))("the suite catches a backend whose %s", (fault) => {
  const cases = conformanceCases.filter(({ name }) => name.includes(fault.split(" ")[0]));
  expect(() => {
    for (const { run } of cases) run({ ...backend, ...faults[fault] });
  }).toThrow(/entry|accepted/);
});
