import type { ScaledProblem } from "@sdproj/central-path";
import { vector } from "@sdproj/kkt";
import { coneRows } from "@sdproj/model";
import type { DiagonalForm } from "./diagonal-form.js";
import { WEAK_PULL } from "./tolerances.js";

/** A problem with pulls, whose targets are taken into q and b. */
export type PulledProblem = ScaledProblem & Required<Pick<ScaledProblem, "pulls">>;

/**
 * The pulls Ex and Ez, in the scaled problem's units. On the entries that have weight they are multiples of t. On all
 * others they lead toward zero and are multiples of mu, which keeps the path in being without holding the first back.
 */
export class Pulls {
  readonly side: "x" | "z";
  readonly target: Float64Array;
  /** The weights in these units, for which the forces on a point of size 1 have a mean square of 1. */
  readonly weights: Float64Array;
  /** The geometric mean of those forces, which is less where they are uneven. */
  readonly typical: number;
  /** The same of the weights, which is less again where the target is far. */
  readonly meanWeight: number;
  /** What the pulls on x are multiples of, where that may be uneven. */
  readonly shape: Float64Array | undefined;
  private readonly parts: Int32Array;
  private readonly weak: PulledProblem["pulls"];

  constructor(
    readonly problem: ScaledProblem,
    { side, target, weights }: DiagonalForm,
  ) {
    const { q, b } = problem;
    const ones = b.map(() => 1);
    const units = problem.unscale({ x: q.map(() => 1), s: ones, z: ones })[side];
    const own = units.map((unit, i) => weights[i] * unit * unit);
    this.side = side;
    this.target = vector.over(target, units);
    this.parts =
      side === "x" ? problem.scaling.parts.subarray(0, q.length) : problem.scaling.parts.subarray(q.length);
    const forces = own.map((weight, i) => weight * (1 + Math.abs(this.target[i])));
    // Parts that share no variable have their own projections, so each may have its own strength.
    const [norms, roots] = [
      this.normsOfParts(forces, own),
      this.normsOfParts(
        own.map(() => 1),
        own,
      ),
    ];
    const usual = (i: number) => norms[this.parts[i]] / roots[this.parts[i]] || 1;
    this.weights = own.map((weight, i) => weight / usual(i));
    this.typical = geometricMean(forces.map((force, i) => force / usual(i)));
    this.meanWeight = geometricMean(this.weights);
    this.shape = side === "x" ? own : undefined;
    this.weak = { x: evenOnMatrices(problem), z: ones };
  }

  /** For each independent part, the norm of those entries of the pulled side that have weight. */
  normsOfParts(v: Float64Array, weights = this.weights): Float64Array {
    const squares = new Float64Array(this.parts.reduce((count, part) => Math.max(count, part + 1), 0));
    for (let i = 0; i < v.length; i++) if (weights[i] > 0) squares[this.parts[i]] += v[i] ** 2;
    return squares.map(Math.sqrt);
  }

  at(t: number, mu: number): PulledProblem {
    const { problem, side, weak, weights, target } = this;
    const of = (key: "x" | "z") =>
      weak[key].map((pull, i) => (key === side && t * weights[i]) || WEAK_PULL * mu * pull);
    const key = side === "x" ? "q" : "b";
    const data = problem[key].map((entry, i) => entry - t * weights[i] * target[i]);
    return Object.assign(Object.create(problem), { [key]: data, pulls: { x: of("x"), z: of("z") } });
  }
}

/** Of the entries that are not zero. */
function geometricMean(entries: Float64Array): number {
  const v = entries.filter(Boolean);
  return Math.exp(v.reduce((sum, entry) => sum + Math.log(entry), 0) / v.length) || 1;
}

/** Ones, but on a matrix variable the weights of its Frobenius norm, with which it can still be eliminated. */
function evenOnMatrices({ A, q, b, cones }: ScaledProblem): Float64Array {
  const isPsd = new Uint8Array(b.length);
  let row = 0;
  for (const cone of cones) {
    if (cone.kind === "psd") isPsd.fill(1, row, row + coneRows(cone));
    row += coneRows(cone);
  }
  return q.map((_, j) => {
    let sum = 0;
    for (let p = A.start[j]; p < A.start[j + 1]; p++) if (isPsd[A.index[p]]) sum += A.value[p] ** 2;
    return sum || 1;
  });
}
