import type { Answer } from "../aim.js";
import type { Extrapolation } from "./follow.js";

/** The best of the answers that `read` takes from the extrapolations, as soon as one is `good`. */
export async function settle<Estimate extends Answer>(
  extrapolations: AsyncIterable<Extrapolation>,
  read: (extrapolation: Extrapolation) => Estimate,
  good: (answer: Estimate) => boolean,
): Promise<Estimate | undefined> {
  let best: Estimate | undefined;
  for await (const extrapolation of extrapolations) {
    const answer = read(extrapolation);
    if (answer.error < (best?.error ?? Number.POSITIVE_INFINITY)) best = answer;
    if (best && good(best)) break;
  }
  return best;
}
