import { norm } from "@sdproj/ipm";
import { SIDES, type Side } from "../aim.js";
import type { Extrapolation } from "../follow/follow.js";

/** A norm that grows as this power of 1 / mu, or faster, for this many extrapolations in a row, has no limit. */
const DIVERGING = 0.05;
const EXTRAPOLATIONS = 3;
/** Rounding also moves a point within its solution set, but by far less than this factor. */
const LEAST_GAIN = 5;
/** A y whose extrapolated end moves by this share of its norm may be diverging. */
const DRIFTING = 0.03;

/** Watches for a side that runs off to infinity along the path, as one does when it has no optimum. */
export class Growth {
  readonly diverged: Record<Side, boolean> = { primal: false, dual: false };
  /** An earlier and weaker sign than `diverged`. */
  dualIsDrifting = false;

  async *watch(extrapolations: AsyncIterable<Extrapolation>): AsyncGenerator<Extrapolation> {
    const runs: Record<Side, { mu: number; size: number }[]> = { primal: [], dual: [] };
    for await (const extrapolation of extrapolations) {
      const { mu, point, limit, change } = extrapolation;
      for (const side of SIDES) {
        const [run, size] = [runs[side], norm(side === "primal" ? point.X : point.y)];
        const last = run.at(-1);
        if (last && !(size > last.size * (last.mu / mu) ** DIVERGING)) run.length = 0;
        run.push({ mu, size });
        if (run.length > EXTRAPOLATIONS && size > LEAST_GAIN * run[0].size) this.diverged[side] = true;
      }
      this.dualIsDrifting ||= norm(change.y) > DRIFTING * (1 + norm(limit.y));
      yield extrapolation;
    }
  }
}
