import { type Iterate, norm } from "@sdproj/ipm";
import type { Extrapolation } from "../follow/follow.js";
import { ownCopy, type Path, primalOffset } from "../follow/path.js";

/** Along the path the primal residual shrinks with mu. One this many times larger is the Newton system's error. */
const LAG = 2;
/** Beside the norm of X, a residual this small is rounding in any system. */
const ROUNDING = 1e-14;

/** The last extrapolation that a quick Newton system reached soundly, from which a more accurate one can go on. */
export class Checkpoint {
  point: Iterate | undefined;
  private readonly residualPerMu: number;

  constructor(
    private readonly path: Path,
    start: Iterate,
    mu: number,
  ) {
    this.residualPerMu = this.residual(start) / mu;
  }

  /** Passes the extrapolations on, up to the first that is not sound. */
  async *watch(extrapolations: AsyncIterable<Extrapolation>): AsyncGenerator<Extrapolation> {
    for await (const extrapolation of extrapolations) {
      const { point, mu } = extrapolation;
      const sound = this.residual(point) <= LAG * this.residualPerMu * mu + ROUNDING * norm(point.X);
      if (sound) this.point = ownCopy(point);
      yield extrapolation;
      if (!sound) return;
    }
  }

  private residual(point: Iterate): number {
    const offset = new Float64Array(point.y.length);
    primalOffset(offset, this.path, point);
    return norm(offset);
  }
}
