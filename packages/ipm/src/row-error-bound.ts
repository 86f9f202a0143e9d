import { COMPLEMENTARITY_WEIGHT, type Dimacs, type Point, type Problem } from "@sdproj/model";
import { ErrorScales } from "./error-scales.js";
import { rowMaxima } from "./presolve/entries.js";
import { dot, maxAbs } from "./vector.js";

/**
 * An upper bound on the checker's row error, from the DIMACS errors and the least scale that it can give any row or
 * entry. On data in like units that settles the matter, for a small share of what the checker's dense passes cost.
 */
export function rowErrorBound({ blocks, A, C, b }: Problem, { X, S }: Point, dimacs: Dimacs): number {
  const scales = ErrorScales.of(C.value, b);
  let leastSlack = 1;
  for (let e = 0; e < A.value.length; e++) {
    const size = Math.abs(A.value[e]);
    if (size < leastSlack && size > 0) leastSlack = size;
  }
  const maxima = rowMaxima(A.constraint, A.value, b.length);
  const leastRow = maxima.reduce((least, most) => Math.min(least, most || 1), 1);
  const leastX = Math.min(1, 1 / maxAbs(maxima));
  const dualResidual = dimacs[2] * scales.dual;

  let complementarity = 0;
  blocks.forEach(({ kind }, j) => {
    const [x, s] = [X[j], S[j]];
    let sum = 0;
    for (let i = 0; i < x.length; i++) {
      const size = Math.abs(x[i]);
      sum += size;
      if (kind === "diagonal")
        complementarity = Math.max(
          complementarity,
          (size * (Math.abs(s[i]) + dualResidual)) / ((leastX + size) * leastSlack),
        );
    }
    if (kind === "psd") {
      const product = Math.abs(dot(x, s)) + sum * dualResidual;
      complementarity = Math.max(complementarity, product / ((x.length * leastX + sum) * leastSlack));
    }
  });
  return Math.max(
    (dimacs[0] * scales.primal) / leastRow,
    (dimacs[1] * scales.primal) / leastX,
    (dualResidual + dimacs[3] * scales.dual) / leastSlack,
    COMPLEMENTARITY_WEIGHT * complementarity,
  );
}
