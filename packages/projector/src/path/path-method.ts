import { estimateMemory, type Iterate, norm, requireMemory } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";
import type { Problem } from "@sdproj/model";
import { type Aim, type Answer, countedNorm, type Side } from "../aim.js";
import { Face } from "../face/face.js";
import { FaceMap } from "../face/face-map.js";
import { Rows } from "../face/rows.js";
import { follow } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { coldStart, ownCopy } from "../follow/path.js";
import { settle } from "../follow/settle.js";
import type { Job } from "../job.js";
import { ScaledPaths, type Sizes } from "./scaled-path.js";

/** The block matrices that a run holds, most of them the terms of the series. */
const MATRICES = 50;
const ORDER = 6;
/** Values of mu, as shares of its first. The rough run ends at the first; the others bound the extrapolation. */
const ROUGH = 1e-8;
const SETTLE_AT = 1e-6;
const FLOOR = 1e-22;
/** An answer is final at this share of the tolerance. */
const GOAL = 1e-2;
/** One run may shrink a size by no more than this, in case the answer is zero. */
const LEAST_SHARE = 1e-2;
/** A target that is already optimal pulls with no force, and gets the strongest pull that rounding allows. */
const LEAST_FORCE = 1e-6;
/** Another run is made only if the last one cut the error by this factor. */
const WORTH_ANOTHER = 3;
const MOST_RUNS = 4;
/** The series converges once sqrt(mu), as a share of its first, is about this share of the pull's strength. */
const RADIUS = 0.1;
/** The least of many differences between limits tends to flatter. */
const CAUTION = 2;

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
  private readonly paths: ScaledPaths;
  private readonly rows: Rows;
  private sizes: Sizes | undefined;

  constructor(
    private readonly job: Job,
    arena: Arena,
  ) {
    requireMemory(job.backend, estimateMemory(job.problem, MATRICES, 3));
    this.rows = new Rows(job.problem, job.backend, arena);
    this.paths = new ScaledPaths(this.rows);
  }

  /**
   * Too weak a pull loses to the barrier, and too strong a one drags the point off the optimal face. The right
   * strength depends on the answer's size and its distance from the target, so each run calibrates the next.
   */
  async project(side: Side, onPoint?: (point: Iterate) => void): Promise<PathAnswer> {
    const { monitor } = this.job;
    const { paths } = this;
    const aim = paths.balanced(side, this.job.aim(side));
    this.sizes ??= await this.withMap((map) => this.roughSizes(map));
    let { sizes } = this;
    const run = (force: number): Promise<PathAnswer> =>
      this.withMap((map) => this.run(map, side, aim, sizes, force, onPoint));
    let best = await run(Math.max(paths.force(side, aim), sizes[side]));
    for (let runs = 1; runs < MOST_RUNS && Number.isFinite(best.error); runs++) {
      if (this.isFinal(aim, best) || monitor.stopped) break;
      sizes = { ...sizes, [side]: Math.max(paths.sizesAt(best.pair)[side], LEAST_SHARE * sizes[side]) };
      const answer = await run(Math.max(paths.force(side, aim, best.value), LEAST_FORCE * sizes[side]));
      const gain = best.error / answer.error;
      if (gain > 1) best = answer;
      if (!(gain > WORTH_ANOTHER)) break;
    }
    return best;
  }

  /** A run takes its matrices from its map's arena, so each gets a map of its own. */
  private async withMap<T>(work: (map: FaceMap) => Promise<T>): Promise<T> {
    const arena = this.job.backend.arena();
    try {
      return await work(new FaceMap(this.rows, Face.whole(this.rows.space, arena)));
    } finally {
      arena.release();
    }
  }

  /** The side's pull fades as sqrt(mu) and the other's as mu, so that the two do not hold each other back. */
  private async run(
    map: FaceMap,
    side: Side,
    aim: Aim,
    sizes: Sizes,
    force: number,
    onPoint?: (point: Iterate) => void,
  ): Promise<PathAnswer> {
    const strength = sizes[side] / force;
    const pull = { ...aim, weight: aim.weight.map((weight) => strength * weight), power: 0.5 };
    const path = this.paths.path(map, sizes, { [side]: pull });
    // Far out on the path S is about ex X, so a strong pull on X needs a start at a larger mu.
    const lift = side === "primal" ? Math.max(1, strength) ** 2 : 1;
    const point = coldStart(path, sizes.primal, lift * sizes.dual);
    const mu = sizes.primal * sizes.dual;
    const [phase, part] = side === "primal" ? (["path to X", "X"] as const) : (["path to y", "y"] as const);
    const settings = { phase, order: ORDER, settleAt: SETTLE_AT * mu, floor: FLOOR * mu, onPoint };
    const answer = await settle(
      follow(path, new NtSystem(map), point, this.job.monitor, settings),
      (extrapolation) => {
        const pair = ownCopy(extrapolation.limit);
        // A distant target holds the point off its projection until the series converges, and before then
        // the limits move by only a share of their error.
        const lag = Math.max(1, Math.sqrt(extrapolation.mu / mu) / (RADIUS * strength));
        return {
          pair,
          value: pair[part],
          error: CAUTION * lag * countedNorm(aim, extrapolation.change[part]),
        };
      },
      (estimate) => this.isFinal(aim, estimate),
    );
    const pair = ownCopy(point);
    return answer ?? { pair, value: pair[part], error: Number.POSITIVE_INFINITY };
  }

  private isFinal(aim: Aim, { value, error }: Answer): boolean {
    return error <= GOAL * this.job.monitor.tolerance * Math.min(1 + countedNorm(aim, value), norm(value));
  }

  private async roughSizes(map: FaceMap): Promise<Sizes> {
    const guess = this.paths.guessSizes();
    const path = this.paths.path(map, guess);
    const point = coldStart(path, 10 * guess.primal, 10 * guess.dual);
    const settings = { phase: "scale", order: ORDER, settleAt: 0, floor: ROUGH * guess.primal * guess.dual };
    await follow(path, new NtSystem(map), point, this.job.monitor, settings).next();
    const found = this.paths.sizesAt(point);
    return {
      primal: Math.max(found.primal, LEAST_SHARE * guess.primal),
      dual: Math.max(found.dual, LEAST_SHARE * guess.dual),
    };
  }
}
