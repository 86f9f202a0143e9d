import { type Iterate, norm } from "@sdproj/ipm";
import type { Station } from "../follow/follow.js";
import { ownCopy, type Path, primalOffset } from "../follow/path.js";

/** Along the path the primal residual shrinks with mu. One this many times larger is the Newton system's error. */
const LAG = 2;
/** Beside the norm of X, a residual this small is rounding in any system. */
const ROUNDING = 1e-14;

/** The last station that a quick Newton system reached soundly, from which a more accurate one can go on. */
export class Foothold {
  point: Iterate | undefined;
  private readonly residualPerMu: number;

  constructor(
    private readonly path: Path,
    start: Iterate,
    mu: number,
  ) {
    this.residualPerMu = this.residual(start) / mu;
  }

  /** Passes the stations on, up to the first that is not sound. */
  async *watch(stations: AsyncIterable<Station>): AsyncGenerator<Station> {
    for await (const station of stations) {
      const { point, mu } = station;
      const sound = this.residual(point) <= LAG * this.residualPerMu * mu + ROUNDING * norm(point.X);
      if (sound) this.point = ownCopy(point);
      yield station;
      if (!sound) return;
    }
  }

  private residual(point: Iterate): number {
    const offset = new Float64Array(point.y.length);
    primalOffset(offset, this.path, point, 0);
    return norm(offset);
  }
}
