import type { Backend } from "@sdproj/linalg";
import type { BlockMatrix, Point, Problem } from "@sdproj/model";
import { slackAt, zeroMatrix } from "../block-matrix.js";
import { maxAbs } from "../vector.js";

/** An eigenvalue this small beside its block's largest is a zero of data that were rounded. */
const ZERO_EIGENVALUE = 1e-12;

/**
 * With no constraints S = C. If that is psd, the projector on its null space is an optimal X of maximal rank.
 * If not, the projector on its negative eigenvectors is a ray along which the objective falls.
 */
export function solveWithoutRows(problem: Problem, backend: Backend): { point: Point; ray?: BlockMatrix } {
  const y = new Float64Array(0);
  const S = slackAt(problem, y, 1);
  const X = zeroMatrix(problem.blocks);
  const ray = zeroMatrix(problem.blocks);
  problem.blocks.forEach(({ kind, size: n }, j) => {
    if (kind === "diagonal") {
      X[j] = S[j].map((cost) => Number(cost === 0));
      ray[j] = S[j].map((cost) => Number(cost < 0));
      return;
    }
    const vectors = S[j].slice();
    const values = new Float64Array(n);
    backend.eigen(n, vectors, values, true);
    const zero = ZERO_EIGENVALUE * maxAbs(values);
    const negative = values.filter((value) => value < -zero).length;
    const nonpositive = values.filter((value) => value <= zero).length;
    backend.gemm("N", "T", n, n, negative, 1, vectors, vectors, 0, ray[j]);
    backend.gemm("N", "T", n, n, nonpositive, 1, vectors, vectors, 0, X[j]);
  });
  return { point: { X, y, S }, ray: ray.some((block) => maxAbs(block) > 0) ? ray : undefined };
}
