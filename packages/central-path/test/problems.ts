import { Random, toDense } from "@sdproj/fixtures";
import { createJsBackend } from "@sdproj/linalg";
import { createProblem } from "@sdproj/model";

export const backend = createJsBackend();

/** One block, from the triplets of its upper triangle. */
export const entries = (...triplets) => [{ triplets }];

/** Lovász's theta of the cycle on n vertices, negated. For an odd n it is n cos(pi/n) / (1 + cos(pi/n)). */
export function cycleTheta(n) {
  const edges = Array.from({ length: n }, (_, i) =>
    entries([Math.min(i, (i + 1) % n), Math.max(i, (i + 1) % n), 1]),
  );
  return createProblem({
    blocks: [n],
    C: [Array(n).fill(Array(n).fill(-1))],
    A: [[Array(n).fill(1)], ...edges],
    b: [1, ...edges.map(() => 0)],
  });
}

/** min <sign L / 4, X> with a unit diagonal, for the Laplacian L of a cycle; `balanced` adds the row of ones. */
export function cycleCut(n, sign, balanced = false) {
  const vertices = Array.from({ length: n }, (_, i) => i);
  const laplacian = vertices.flatMap((i) => [
    [i, i, sign / 2],
    i + 1 < n ? [i, i + 1, -sign / 4] : [0, i, -sign / 4],
  ]);
  const rows = vertices.map((i) => entries([i, i, 1]));
  return createProblem({
    blocks: [n],
    C: entries(...laplacian),
    A: balanced ? [...rows, [Array(n).fill(Array(n).fill(1))]] : rows,
    b: [...vertices.map(() => 1), ...(balanced ? [0] : [])],
  });
}

/** A badly scaled LP whose first variables are free, split as u - v, with its optimal value. */
export function splitProgram(seed, free = 12, bounded = 30, m = 20) {
  const random = new Random(seed);
  const size = () => 10 ** random.uniform(-2, 2);
  const columns = Array.from({ length: free + bounded }, () =>
    Array.from({ length: m }, () => (random.uniform() < 0.3 ? random.normal() * size() : 0)),
  );
  const x = columns.map((_, j) => (j < free ? random.normal() * size() : j % 4 === 0 ? size() : 0));
  const y = Array.from({ length: m }, () => random.normal() * size());
  const c = columns.map((column, j) => column.reduce((sum, a, k) => sum + a * y[k], x[j] === 0 ? size() : 0));
  const b = y.map((_, k) => columns.reduce((sum, column, j) => sum + column[k] * x[j], 0));
  const split = (row) => [[...row, ...row.slice(0, free).map((value) => -value)]];
  const A = y.map((_, k) => split(columns.map((column) => column[k])));
  const problem = createProblem({ blocks: [-(2 * free + bounded)], C: split(c), A, b });
  return { problem, value: c.reduce((sum, cost, j) => sum + cost * x[j], 0) };
}

export function valueAt(problem, X) {
  return toDense(problem).C.reduce(
    (sum, C, j) => sum + C.reduce((part, value, at) => part + value * X[j][at], 0),
    0,
  );
}
