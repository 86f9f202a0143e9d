import { addScaled, combine, dot, type Iterate, type Monitor, norm, setScaled } from "@sdproj/ipm";
import { Arc } from "./arc.js";
import { Centrality } from "./centrality.js";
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
  readonly onPoint?: (point: Iterate) => void;
}

/** A centred point, with the path's end as extrapolated from it. The arrays are reused by the next one. */
export interface Station {
  readonly mu: number;
  readonly point: Iterate;
  readonly tangent: Iterate;
  readonly limit: Iterate;
  /** The limit less the one before, which was taken at a mu several times as large. */
  readonly change: Iterate;
}

/** The series' error grows as a power of the distance from the path, so the end needs the narrow width. */
const WIDE = 1;
const NARROW = 0.2;
/** The factors by which one step may shrink mu. The first keeps successive stations comparable. */
const RATIOS = [0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.7, 0.85, 0.95];
const CENTRING_STEPS = [1, 0.8, 0.6, 0.4, 0.25, 0.1, 0.03];
/** Damped Newton steps centre any point that rounding has not spoiled in far fewer than this. */
const MOST_CENTRINGS = 12;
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
): AsyncGenerator<Station, void> {
  const { space, rows } = path.map;
  const arc = new Arc(path, system, point, settings.order);
  const centrality = new Centrality(space);
  const trial = newIterate(path.map);
  const earlier = newIterate(path.map);
  const ex = path.primal && space.zeros();
  const ey = path.dual && space.arena.doubles(rows);
  const widthAt = (mu: number): number => (mu > settings.settleAt ? WIDE : NARROW);
  let mu = dot(point.X, point.S) / space.order;
  let centred = centrality.within(point, mu, widthAt(mu));
  let centrings = 0;
  let guess = 2;
  let earlierMu = Number.POSITIVE_INFINITY;

  function centre(): boolean {
    const direction = arc.centring(mu);
    const move = (out: Iterate, step: number): void => {
      for (const part of PARTS) addScaled(out[part], step, direction[part]);
    };
    let best = { step: 0, barrier: centrality.barrier(point, mu) };
    for (const step of CENTRING_STEPS) {
      move(copyIterate(trial, point), step);
      const barrier = centrality.barrier(trial, mu);
      if (barrier < best.barrier) best = { step, barrier };
      else if (best.step > 0) break;
    }
    move(point, best.step);
    centred = centrality.within(point, mu, widthAt(mu));
    return best.step > 0 && ++centrings <= MOST_CENTRINGS;
  }

  function advance(): boolean {
    const fits = (index: number): boolean => {
      arc.at(trial, RATIOS[index]);
      return centrality.within(trial, mu * RATIOS[index], widthAt(mu * RATIOS[index]));
    };
    let index = Math.max(0, guess - 1);
    if (fits(index)) while (index > 0 && fits(index - 1)) index--;
    else
      do index++;
      while (index < RATIOS.length && !fits(index));
    if (index === RATIOS.length) {
      // The point may be too far off the path for a neighbourhood that has just narrowed.
      centred = false;
      return centrings === 0;
    }
    guess = index;
    centrings = 0;
    arc.at(trial, RATIOS[index]);
    copyIterate(point, trial);
    mu *= RATIOS[index];
    return true;
  }

  for (let iteration = 0; iteration < MOST_ITERATIONS && !monitor.stopped; iteration++) {
    if (ey && path.dual)
      combine(ey.fill(settings.ridge ?? 0), mu, ey, mu ** path.dual.power, path.dual.weight);
    if (ex && path.primal) setScaled(ex, mu ** path.primal.power, path.primal.weight);
    if (!system.factor(point.X, point.S, ey, ex)) return;
    if (centred) arc.expand(mu);
    if (centred && mu <= Math.min(settings.settleAt, SPACING * earlierMu)) {
      arc.at(trial, 0);
      for (const part of PARTS) combine(earlier[part], 1, trial[part], -1, earlier[part]);
      if (Number.isFinite(earlierMu))
        yield { mu, point, tangent: arc.tangent, limit: trial, change: earlier };
      copyIterate(earlier, trial);
      earlierMu = mu;
    }
    if (mu < settings.floor || !(centred ? advance() : centre())) return;
    settings.onPoint?.(point);
    primalOffset(trial.y, path, point, mu);
    dualOffset(trial.S, path, point, mu);
    await monitor.tick({
      phase: settings.phase,
      mu,
      primalInfeasibility: norm(trial.y) / (1 + norm(path.b)),
      dualInfeasibility: norm(trial.S) / (1 + norm(path.C)),
      gap: (mu * space.order) / (1 + Math.abs(dot(path.C, point.X))),
    });
  }
}
