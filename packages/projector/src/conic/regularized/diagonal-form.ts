import { type ConicProblem, coneRows, sparse } from "@sdproj/model";
import type { Goal } from "../nearest.js";

/** Weights this near are the same but for rounding. */
const SAME = 1e-13;

/** A problem in which one side's squared distance is the sum of weights * (x - target)^2, or the same in z. */
export interface DiagonalForm {
  readonly problem: ConicProblem;
  readonly side: "x" | "z";
  readonly target: Float64Array;
  readonly weights: Float64Array;
}

/**
 * The matrix takes only diagonal pulls, and on z only even ones over a semidefinite cone. Any other form in z gets a
 * multiplier of its own: that of a last row w = 0, where w is a last column that holds the form. Each row of a goal
 * in x must have at most one entry.
 */
export function diagonalForm(problem: ConicProblem, side: "x" | "z", goal: Goal): DiagonalForm {
  const { P, q, A, b, cones } = problem;
  const [n, m] = [q.length, b.length];
  const { start, index, value } = sparse.transpose(goal.view, goal.target.length);
  const forms = [...goal.weights.keys()].filter((k) => goal.weights[k] > 0 && start[k + 1] > start[k]);
  const isApart = new Uint8Array(m);
  const isDiagonal = (k: number) => start[k + 1] === start[k] + 1 && !isApart[index[start[k]]];
  const weigh = (length: number) => {
    const [weights, pulls] = [new Float64Array(length), new Float64Array(length)];
    for (const k of forms.filter(isDiagonal)) {
      const p = start[k];
      weights[index[p]] += goal.weights[k] * value[p] ** 2;
      pulls[index[p]] += goal.weights[k] * value[p] * goal.target[k];
    }
    return { weights, target: pulls.map((pull, i) => pull && pull / weights[i]) };
  };
  if (side === "x") return { problem, side, ...weigh(n) };

  let row = 0;
  const plain = weigh(m).weights;
  for (const cone of cones) {
    const own = plain.subarray(row, row + coneRows(cone));
    if (cone.kind === "psd" && own.some((weight) => Math.abs(weight - own[0]) > SAME * own[0]))
      isApart.fill(1, row, row + own.length);
    row += own.length;
  }
  const others = forms.filter((k) => !isDiagonal(k));
  const { weights, target } = weigh(m + others.length);
  if (others.length === 0) return { problem, side, weights, target };
  const entries = new sparse.Triplets();
  for (let j = 0; j < n; j++)
    for (let p = A.start[j]; p < A.start[j + 1]; p++) entries.add(A.index[p], j, A.value[p]);
  others.forEach((k, e) => {
    for (let p = start[k]; p < start[k + 1]; p++) entries.add(index[p], n + e, value[p]);
    entries.add(m + e, n + e, -1);
    weights[m + e] = goal.weights[k];
    target[m + e] = goal.target[k];
  });
  const columns = n + others.length;
  const widened = P && { ...P, start: new Int32Array(columns + 1).map((_, j) => P.start[Math.min(j, n)]) };
  return {
    problem: {
      ...problem,
      P: widened,
      q: padded(q, columns),
      A: entries.toColumns(weights.length, columns),
      b: padded(b, weights.length),
      cones: [...cones, { kind: "zero", size: others.length }],
    },
    side,
    weights,
    target,
  };
}

function padded(v: Float64Array, length: number): Float64Array {
  const out = new Float64Array(length);
  out.set(v);
  return out;
}
