import type { Answer } from "../aim.js";
import type { Station } from "./follow.js";

/** The best of the answers that `read` takes from the stations, as soon as one is `good`. */
export async function settle<Reading extends Answer>(
  stations: AsyncIterable<Station>,
  read: (station: Station) => Reading,
  good: (answer: Reading) => boolean,
): Promise<Reading | undefined> {
  let best: Reading | undefined;
  for await (const station of stations) {
    const answer = read(station);
    if (answer.error < (best?.error ?? Number.POSITIVE_INFINITY)) best = answer;
    if (best && good(best)) break;
  }
  return best;
}
