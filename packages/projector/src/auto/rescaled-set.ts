import type { Monitor } from "@sdproj/ipm";
import type { Aim, Answer } from "../aim.js";
import type { SideSet } from "./side-set.js";

/** The same aim where each entry is taken in a unit `factors` times as large. */
export function rescaledAim({ target, weight }: Aim, factors: Float64Array): Aim {
  return {
    target: target.map((value, i) => value / factors[i]),
    weight: weight.map((value, i) => value * factors[i] ** 2),
  };
}

/** Projects on a set that was found in other units. An error of unknown place is taken to lie where the unit is largest. */
export async function projectRescaled(
  set: SideSet,
  factors: Float64Array,
  aim: Aim,
  monitor: Monitor,
): Promise<Answer> {
  const support = set.support?.();
  const counts = (i: number): boolean => aim.weight[i] > 0 && support?.[i] !== 0;
  const largest = factors.reduce((most, factor, i) => (counts(i) ? Math.max(most, factor) : most), 0);
  const unit = factors.map((factor) => Math.min(1, factor / largest));
  const { target, weight } = rescaledAim(aim, factors);
  // Off the set the target has no effect, but in these units it can be huge, and would swell the estimate.
  for (let i = 0; support && i < target.length; i++) if (support[i] === 0) target[i] = 0;
  const { value, error } = await set.project({ target, weight, unit }, monitor);
  return { value: value.map((entry, i) => entry * factors[i]), error: largest && error * largest };
}
