import { CentralPathRun } from "@sdproj/central-path";
import { dot, type Iterate, type Monitor, norm, type ReducedProblem } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Point } from "@sdproj/model";
import { Face } from "../face/face.js";
import { FaceMap } from "../face/face-map.js";
import { Rows } from "../face/rows.js";
import { follow, type Station } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { copyIterate, ownCopy, type Path, type PullSystem } from "../follow/path.js";
import { liftOptimum, type Optimum } from "./optimum.js";
import { readRanges } from "./ranges.js";
import { type Reading, readings } from "./readings.js";

/** The baseline solver's cheaper steps go to this error, and one of its points is kept from the earlier one. */
const HAND_OVER = 1e-5;
const EARLY = 1e-2;
/** A run that goes this many iterations without halving its error is stuck, or the problem is infeasible. */
const PATIENCE = 25;
/** Below this share of the mu at hand-over, X S is all rounding. */
const FLOOR = 1e-13;
/** The most operations that an iteration of the slower, more accurate Newton system may take. */
const AFFORDABLE = 3e10;

/** Looks for optima of the largest ranks at the end of a presolved problem's central path. */
export class Search {
  private readonly rows: Rows;
  private readonly path: Path;
  private readonly run: CentralPathRun;
  private early: Iterate | undefined;
  /** The powers of 1 / mu by which X and y were growing at the latest station. */
  growth = { primal: 0, dual: 0 };

  constructor(
    private readonly reduced: ReducedProblem,
    backend: Backend,
    private readonly arena: Arena,
    private readonly monitor: Monitor,
  ) {
    this.rows = new Rows(reduced.problem, backend, arena);
    this.path = { map: this.rows.map, C: this.rows.C, b: reduced.problem.b };
    this.run = new CentralPathRun(this.path.map, this.path.C, this.path.b, { timer: monitor });
  }

  /** The latest iterate, on the problem as it was given. */
  get point(): Point {
    return this.reduced.restore(this.unpack(this.run.point));
  }

  /** Attempts, from the quickest to the most careful. Each gives optima until rounding stops it. */
  async *attempts(): AsyncGenerator<AsyncIterable<Optimum>> {
    const { run, rows, arena } = this;
    if (await this.approach()) {
      // Refining a step below the rounding in A(X) itself gains nothing.
      const acceptable = Number.EPSILON * norm(run.point.X);
      const system: PullSystem = {
        factor: (X, S) => run.system.factor(X, S),
        solve: (out, rhs) => run.system.solve(out, rhs, acceptable),
      };
      this.early = ownCopy(run.point);
      yield this.optima(system, 4, Number.POSITIVE_INFINITY);
    }
    if (!this.early) return;
    const whole = new FaceMap(rows, Face.whole(rows.space, arena));
    if (whole.denseCost > AFFORDABLE) return;
    copyIterate(run.point, this.early);
    yield this.optima(new NtSystem(whole), 6, Number.POSITIVE_INFINITY);
  }

  private async approach(): Promise<boolean> {
    const { run, monitor } = this;
    for (
      let least = Number.POSITIVE_INFINITY, idle = 0;
      idle < PATIENCE && !monitor.stopped && run.step();
    ) {
      const { primalInfeasibility, dualInfeasibility, gap } = run.measures;
      const error = Math.max(primalInfeasibility, dualInfeasibility, gap);
      await monitor.tick({ phase: "solve", ...run.measures });
      if (error <= EARLY) this.early ??= ownCopy(run.point);
      if (error <= HAND_OVER) return true;
      const progress = Math.max(run.measures.mu, primalInfeasibility, dualInfeasibility);
      if (progress < least / 2) [least, idle] = [progress, 0];
      else idle++;
    }
    return false;
  }

  private async *optima(system: PullSystem, order: number, settleAt: number): AsyncGenerator<Optimum> {
    const { point } = this.run;
    const { space } = this.rows;
    const floor = FLOOR * Math.min(settleAt, dot(point.X, point.S) / space.order);
    const stations = follow(this.path, system, point, this.monitor, {
      phase: "faces",
      order,
      settleAt,
      floor,
    });
    for await (const reading of readings(space, this.watch(stations))) yield this.lift(reading);
  }

  private async *watch(stations: AsyncIterable<Station>): AsyncGenerator<Station> {
    for await (const station of stations) {
      const { point, tangent } = station;
      const growth = (part: "X" | "y"): number =>
        dot(point[part], tangent[part]) / (1 + norm(point[part]) ** 2);
      this.growth = { primal: growth("X"), dual: growth("y") };
      yield station;
    }
  }

  private lift(reading: Reading): Optimum {
    const ranges = readRanges(this.rows.space, reading, reading.kept);
    // The turn since the station before is that station's error. This one's is less, as its leak is.
    const share = Math.sqrt(reading.leak / reading.unrest) || 0;
    for (const range of Object.values(ranges)) range.angle *= share;
    return liftOptimum(this.reduced, {
      point: this.unpack(reading.limit),
      change: this.unpack(reading.change),
      ranges,
      leak: reading.leak,
    });
  }

  private unpack({ X, y, S }: Iterate): Point {
    const { space } = this.rows;
    return { X: space.unpack(X), y: new Float64Array(y), S: space.unpack(S) };
  }
}
