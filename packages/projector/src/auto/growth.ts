import { norm } from "@sdproj/ipm";
import { SIDES, type Side } from "../aim.js";
import type { Station } from "../follow/follow.js";

/** A norm that grows as this power of 1 / mu, or faster, for this many stations in a row, has no limit. */
const DIVERGING = 0.05;
const STATIONS = 3;
/** Rounding also moves a point within its solution set, but by far less than this factor. */
const LEAST_GAIN = 5;
/** A y whose extrapolated end moves by this share of its norm may be diverging. */
const RESTLESS = 0.03;

/** Watches for a side that runs off to infinity along the path, as one does when it has no optimum. */
export class Growth {
  readonly diverged: Record<Side, boolean> = { primal: false, dual: false };
  /** An earlier and weaker sign than `diverged`. */
  dualIsRestless = false;

  async *watch(stations: AsyncIterable<Station>): AsyncGenerator<Station> {
    const runs: Record<Side, { mu: number; size: number }[]> = { primal: [], dual: [] };
    for await (const station of stations) {
      const { mu, point, limit, change } = station;
      for (const side of SIDES) {
        const [run, size] = [runs[side], norm(side === "primal" ? point.X : point.y)];
        const last = run.at(-1);
        if (last && !(size > last.size * (last.mu / mu) ** DIVERGING)) run.length = 0;
        run.push({ mu, size });
        if (run.length > STATIONS && size > LEAST_GAIN * run[0].size) this.diverged[side] = true;
      }
      this.dualIsRestless ||= norm(change.y) > RESTLESS * (1 + norm(limit.y));
      yield station;
    }
  }
}
