import { addScaled, dot, type Iterate } from "@sdproj/ipm";
import type { Arc } from "./arc.js";
import { Centrality } from "./centrality.js";
import type { FollowSettings } from "./follow.js";
import { copyIterate, PARTS, type Path } from "./path.js";

/** Widths of the neighbourhood: for getting along, for extrapolating, and for extrapolating a slow series. */
const WIDE = 1;
const NARROW = 0.2;
const TIGHT = 1e-5;
/** The factors by which one step may shrink mu. The first keeps successive extrapolations comparable. */
const RATIOS = [0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.7, 0.85, 0.95];
const DAMPED_STEPS = [1, 0.8, 0.6, 0.4, 0.25, 0.1, 0.03];
/** Damped Newton steps centre any point that rounding has not spoiled in far fewer than this. */
const MOST_CENTRINGS = 10;
/** Each takes the deviation to the power of the series' order, so what two leave is rounding. */
const MOST_POLISHES = 2;
/** A slow series is polished this rarely, in terms of mu, just to see whether it is one in sqrt(mu). */
const PROBE_SPACING = 1e-3;
/** Near the path's end, a run of steps this short means that rounding has the upper hand. */
const CRAWL = 0.7;
const MOST_CRAWLS = 2;

/** Moves a point along a path, or back to it, by the steps that an arc offers. */
export class ArcSearch {
  mu: number;
  private readonly centrality: Centrality;
  private readonly settleAt: number;
  /** The place in RATIOS of the longest step allowed. */
  private readonly boldest: number;
  private task: "advance" | "centre" | "polish";
  private centrings = 0;
  private polishes = 0;
  private crawls = 0;
  private guess = 1;
  private probedAt: number;

  constructor(
    path: Path,
    private readonly arc: Arc,
    private readonly point: Iterate,
    /** Free for other use between moves. */
    private readonly trial: Iterate,
    { settleAt, thorough, probed }: Pick<FollowSettings, "settleAt" | "thorough" | "probed">,
  ) {
    this.settleAt = settleAt;
    this.boldest = thorough ? RATIOS.indexOf(0.1) : 0;
    this.centrality = new Centrality(path.map.space);
    this.mu = dot(point.X, point.S) / path.map.space.order;
    this.probedAt = probed ? this.mu : Number.POSITIVE_INFINITY;
    this.task = this.isNear(point, this.mu) ? "advance" : "centre";
  }

  /** Whether the next move goes along the arc, which must then have been expanded. */
  get centred(): boolean {
    return this.task === "advance";
  }

  /** Makes one move from a fresh factorization. Returns false when rounding allows none. */
  move(): boolean {
    return this[this.task]();
  }

  private advance(): boolean {
    const { arc, trial, point } = this;
    let tried = -1;
    const fits = (index: number): boolean => {
      tried = index;
      arc.at(trial, RATIOS[index]);
      return this.isNear(trial, this.mu * RATIOS[index]);
    };
    let index = Math.max(this.boldest, this.guess - 1);
    if (fits(index)) {
      while (index > this.boldest && fits(index - 1)) index--;
    } else {
      for (index++; index < RATIOS.length && !fits(index); ) index++;
    }
    if (index === RATIOS.length) {
      // The point may be too far off the path for a neighbourhood that has just narrowed.
      this.task = "centre";
      return this.centrings === 0;
    }
    if (tried !== index) arc.at(trial, RATIOS[index]);
    copyIterate(point, trial);
    this.mu *= RATIOS[index];
    this.guess = index;
    this.centrings = this.polishes = 0;
    if (this.mu > this.settleAt) return true;
    if (arc.inRoot || (arc.slow && this.mu <= PROBE_SPACING * this.probedAt)) {
      this.task = "polish";
      this.probedAt = this.mu;
    }
    this.crawls = RATIOS[index] >= CRAWL ? this.crawls + 1 : 0;
    return this.crawls <= MOST_CRAWLS;
  }

  private centre(): boolean {
    const { centrality, trial, point, mu } = this;
    const direction = this.arc.centring(mu, false);
    let best = { step: 0, barrier: centrality.barrier(point, mu) };
    for (const step of DAMPED_STEPS) {
      const barrier = centrality.barrier(shift(copyIterate(trial, point), step, direction), mu);
      if (barrier < best.barrier) best = { step, barrier };
      else if (best.step > 0) break;
    }
    shift(point, best.step, direction);
    if (this.isNear(point, mu)) this.task = "advance";
    return best.step > 0 && ++this.centrings <= MOST_CENTRINGS;
  }

  private polish(): boolean {
    const { centrality, trial, point, mu } = this;
    shift(copyIterate(trial, point), 1, this.arc.centring(mu, true));
    const tight = centrality.within(trial, mu, TIGHT);
    const usable = tight || centrality.within(trial, mu, NARROW);
    if (usable) copyIterate(point, trial);
    if (tight || !usable || ++this.polishes === MOST_POLISHES) this.task = "advance";
    return true;
  }

  private isNear(point: Iterate, mu: number): boolean {
    return this.centrality.within(point, mu, mu > this.settleAt ? WIDE : NARROW);
  }
}

function shift(out: Iterate, step: number, direction: Iterate): Iterate {
  for (const part of PARTS) addScaled(out[part], step, direction[part]);
  return out;
}
