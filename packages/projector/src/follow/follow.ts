import { combine, dot, ErrorScales, type Iterate, type Monitor, norm } from "@sdproj/ipm";
import { Arc } from "./arc.js";
import { ArcSearch } from "./arc-search.js";
import {
  copyIterate,
  dualOffset,
  newIterate,
  PARTS,
  type Path,
  type PullSystem,
  primalOffset,
} from "./path.js";

export interface FollowSettings {
  /** The name under which iterations are reported. */
  readonly phase: string;
  readonly order: number;
  /** Below this mu the path is followed closely, and its end is estimated at each point. */
  readonly settleAt: number;
  /** No point below this mu is of use. */
  readonly floor: number;
  /** Adds ridge * mu to ey in the Newton system alone, so that a y with no weight cannot wander on rounding. */
  readonly ridge?: number;
  /** Takes shorter steps, for more extrapolations to choose from. */
  readonly thorough?: boolean;
  /** Whether an earlier run has already looked for a series in sqrt(mu) here. */
  readonly probed?: boolean;
  /** Iterates to overwrite, since touching fresh memory is slow. Those that have to be allocated are added. */
  readonly pool?: Iterate[];
  readonly onPoint?: (point: Iterate) => void;
}

/** A centred point, with the path's end as extrapolated from it. The arrays are reused by the next one. */
export interface Extrapolation {
  readonly mu: number;
  readonly point: Iterate;
  readonly limit: Iterate;
  /** The limit less the one before, which was taken at a mu several times as large. */
  readonly change: Iterate;
}

const MOST_ITERATIONS = 100;
/** Limits taken closer together than this ratio of mu share most of their error, so their difference hides it. */
const SPACING = 0.21;

/** Follows the path from `point`, which it moves, until rounding or the monitor stops it. */
export async function* follow(
  path: Path,
  system: PullSystem,
  point: Iterate,
  monitor: Monitor,
  settings: FollowSettings,
): AsyncGenerator<Extrapolation, void> {
  const { space, rows } = path.map;
  const { order, pool = [] } = settings;
  while (pool.length < order + 2) pool.push(newIterate(path.map));
  const [trial, earlier, ...terms] = pool.slice(0, order + 2);
  const arc = new Arc(path, system, point, terms);
  const search = new ArcSearch(path, arc, point, trial, settings);
  const ex = path.primal?.weight;
  const ey = path.dual && space.arena.doubles(rows);
  const scales = ErrorScales.of(path.C, path.b);
  let earlierMu = Number.POSITIVE_INFINITY;

  for (let iteration = 0; iteration < MOST_ITERATIONS && !monitor.stopped; iteration++) {
    let { mu } = search;
    if (mu < settings.floor) return;
    if (ey && path.dual) combine(ey.fill(settings.ridge ?? 0), mu, ey, 1, path.dual.weight);
    if (!system.factor(point.X, point.S, ey, ex)) return;
    if (search.centred) {
      arc.expand(mu);
      arc.chooseVariable(mu, trial.X);
    }
    if (search.centred && mu <= Math.min(settings.settleAt, SPACING * earlierMu)) {
      arc.at(trial, 0);
      for (const part of PARTS) combine(earlier[part], 1, trial[part], -1, earlier[part]);
      if (Number.isFinite(earlierMu)) yield { mu, point, limit: trial, change: earlier };
      copyIterate(earlier, trial);
      earlierMu = mu;
    }
    if (!search.move()) return;
    mu = search.mu;
    settings.onPoint?.(point);
    primalOffset(trial.y, path, point);
    dualOffset(trial.S, path, point);
    // The pulls keep the objectives apart, so the gap shown is the complementarity.
    const objective = dot(path.C, point.X);
    const errors = {
      primal: norm(trial.y),
      dual: norm(trial.S),
      objective,
      dualObjective: objective,
      complementarity: mu * space.order,
    };
    await monitor.tick({ phase: settings.phase, mu, ...scales.relative(errors) });
  }
}
