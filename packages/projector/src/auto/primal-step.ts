import type { Monitor } from "@sdproj/ipm";
import { type Aim, type Answer, countedNorm } from "../aim.js";
import { GramFactor } from "../follow/gram-factor.js";
import { AFFORDABLE, OrthogonalFactor } from "../follow/orthogonal-factor.js";
import { noteSteps } from "../steps.js";
import { settledError } from "./inner-path.js";
import { byNewton } from "./primal-newton.js";
import { byPath } from "./primal-path.js";
import { ignoringCone, type PrimalSlice } from "./primal-slice.js";

/** An answer is taken when its error is within this many times that of a settled one. */
const GOOD_ENOUGH = 1e3;
/** Above this many operations an iteration of the surest method, quicker ones are tried first. */
const COSTLY = 1e8;
/** A Gram matrix this much cheaper shows rows that are spread over many blocks, where the path beats Newton's method. */
const SPREAD = 0.2;
/** A distant target slows Newton's method but not the path, which takes over after this many steps if it can. */
const MOST_NEWTON_STEPS = 40;

export async function projectOnPrimalSlice(slice: PrimalSlice, aim: Aim, monitor: Monitor): Promise<Answer> {
  const { centre } = slice;
  let best: Answer = { value: centre, error: 2 * countedNorm(aim, centre, aim.target) };
  if (best.error === 0) return best;
  const direct = aim.weight.every((weight) => weight === aim.weight[0]) && ignoringCone(slice, aim);
  if (direct) return direct;
  for (const [tried, method] of methodsFor(slice, aim, monitor).entries()) {
    if (tried > 0) noteSteps(monitor, "nearest-retry");
    const answer = await method();
    if (answer && answer.error < best.error) best = answer;
    if (best.error <= GOOD_ENOUGH * settledError(aim, best.value) || monitor.stopped) break;
  }
  return best;
}

type Method = () => Promise<Answer | undefined>;

/** The methods worth trying, from the quickest to the surest. */
function methodsFor(slice: PrimalSlice, aim: Aim, monitor: Monitor): Method[] {
  const { map } = slice;
  const surest: Method = () => byPath(new OrthogonalFactor(map), slice, aim, monitor);
  const cost = OrthogonalFactor.cost(map);
  if (cost <= COSTLY) return [surest];
  const both = [() => byPath(new GramFactor(map), slice, aim, monitor), surest];
  const gramCost = GramFactor.cost(map);
  const spread = gramCost < Math.min(SPREAD * cost, AFFORDABLE);
  if (spread || aim.weight.includes(0)) return both;
  const mostSteps = gramCost < AFFORDABLE ? MOST_NEWTON_STEPS : Number.POSITIVE_INFINITY;
  return [() => byNewton(mostSteps, slice, aim, monitor), ...both];
}
