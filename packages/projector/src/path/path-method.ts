import { estimateMemory, type Iterate, norm, requireMemory } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";
import type { Problem } from "@sdproj/model";
import { type Answer, aimOf, countedNorm, type Side } from "../aim.js";
import { Face } from "../face/face.js";
import { FaceMap } from "../face/face-map.js";
import { Rows } from "../face/rows.js";
import { follow } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { coldStart, ownCopy, type Path, type Pull } from "../follow/path.js";
import { settle } from "../follow/settle.js";
import type { Job } from "../report.js";

/** The block matrices that a run holds, most of them the terms of the series. */
const MATRICES = 50;
const ORDER = 6;
/** Values of mu, as shares of its first. The rough run ends at the first; the others bound the extrapolation. */
const ROUGH = 1e-8;
const SETTLE_AT = 1e-6;
const FLOOR = 1e-22;
/** An answer is final at this share of the tolerance. */
const GOAL = 1e-2;
/** The rough run may shrink a guessed size by no more than this, in case the answer is zero. */
const LEAST_SHARE = 1e-2;

/** The sizes of X and of S, which make the path the same however the data are scaled. */
type Sizes = Record<Side, number>;

/** One side's answer, with the other side's half of the optimal pair that came with it. */
export interface PathAnswer extends Answer {
  readonly pair: Iterate;
}

/** About the operations that one iteration takes. */
export function pathCost({ blocks, b }: Problem): number {
  const size = blocks.reduce((sum, { kind, size: n }) => sum + (kind === "psd" ? n * n : n), 0);
  const dense = blocks.reduce((sum, { kind, size: n }) => sum + (kind === "psd" ? 200 * n ** 3 : 0), 0);
  return b.length ** 2 * (size + b.length) + dense;
}

/** Long steps along the regularized path, one side at a time, on the problem as it is given. */
export class PathMethod {
  private readonly rows: Rows;
  private readonly map: FaceMap;
  private readonly system: NtSystem;
  private sizes: Sizes | undefined;

  constructor(
    private readonly job: Job,
    arena: Arena,
  ) {
    requireMemory(job.backend, estimateMemory(job.problem, MATRICES, 3));
    this.rows = new Rows(job.problem, job.backend, arena);
    this.map = new FaceMap(this.rows, Face.whole(this.rows.space, arena));
    this.system = new NtSystem(this.map);
  }

  /** The side's pull fades as sqrt(mu) and the other's as mu, so that the two do not hold each other back. */
  async project(side: Side, onPoint?: (point: Iterate) => void): Promise<PathAnswer> {
    const { problem, options, monitor } = this.job;
    const aim = aimOf(problem, side, options);
    this.sizes ??= await this.roughSizes();
    const { sizes } = this;
    const path = this.pathFor(sizes, { [side]: { ...aim, power: 0.5 } });
    const mu = sizes.primal * sizes.dual;
    const point = coldStart(path, sizes.primal, sizes.dual);
    const phase = side === "primal" ? "path to X" : "path to y";
    const part = side === "primal" ? "X" : "y";
    const settings = { phase, order: ORDER, settleAt: SETTLE_AT * mu, floor: FLOOR * mu, onPoint };
    const answer = await settle(
      follow(path, this.system, point, monitor, settings),
      ({ limit, change }) => {
        const pair = ownCopy(limit);
        if ((globalThis as any).DBG) console.log("path", side, countedNorm(aim, change[part]));
        return { pair, value: pair[part], error: countedNorm(aim, change[part]) };
      },
      ({ value, error }) =>
        error <= GOAL * monitor.tolerance * Math.min(1 + countedNorm(aim, value), norm(value)),
    );
    const pair = ownCopy(point);
    return answer ?? { pair, value: pair[part], error: Number.POSITIVE_INFINITY };
  }

  private async roughSizes(): Promise<Sizes> {
    const { problem, monitor } = this.job;
    const { unit, C } = this.rows;
    const guess = { primal: norm(problem.b.map((value, k) => value * unit[k])) || 1, dual: norm(C) || 1 };
    const path = this.pathFor(guess, {});
    const point = coldStart(path, 10 * guess.primal, 10 * guess.dual);
    const floor = ROUGH * guess.primal * guess.dual;
    await follow(path, this.system, point, monitor, {
      phase: "scale",
      order: ORDER,
      settleAt: 0,
      floor,
    }).next();
    const multipliers = norm(point.y.map((value, k) => value / unit[k]));
    return {
      primal: Math.max(norm(point.X), LEAST_SHARE * guess.primal),
      dual: Math.max(norm(point.S), multipliers, LEAST_SHARE * guess.dual),
    };
  }

  /** A side without a pull gets one toward zero that fades as mu, which keeps the path in being. */
  private pathFor(sizes: Sizes, pulls: Partial<Record<Side, Pull>>): Path {
    const { map, rows } = this;
    const toZero = (weight: Float64Array): Pull => ({
      target: new Float64Array(weight.length),
      weight,
      power: 1,
    });
    const {
      primal = toZero(new Float64Array(map.space.length).fill(1)),
      dual = toZero(rows.unit.map((u) => u ** -2)),
    } = pulls;
    const mu = sizes.primal * sizes.dual;
    const ratio = sizes.dual / sizes.primal;
    return {
      map,
      C: rows.C,
      b: rows.problem.b,
      primal: scaledPull(primal, () => 1, sizes.primal, ratio / mu ** primal.power),
      dual: scaledPull(dual, (k) => rows.unit[k], sizes.dual, 1 / ratio / mu ** dual.power),
    };
  }
}

/** Scales the weights to a geometric mean of `strength` on rows of unit size, and less for a distant target. */
function scaledPull(pull: Pull, unit: (i: number) => number, size: number, strength: number): Pull {
  let [logSum, count, squares] = [0, 0, 0];
  pull.weight.forEach((weight, i) => {
    if (weight > 0) [logSum, count] = [logSum + Math.log(weight * unit(i) ** 2), count + 1];
  });
  const mean = Math.exp(logSum / Math.max(count, 1));
  pull.weight.forEach((weight, i) => {
    squares += ((weight / mean) * unit(i) * pull.target[i]) ** 2;
  });
  const factor = strength / mean / Math.max(1, Math.sqrt(squares) / size);
  return { ...pull, weight: pull.weight.map((weight) => factor * weight) };
}
