import { addScaled, type BlockSpace, multiply, norm, withArena } from "@sdproj/ipm";
import type { Side } from "../aim.js";
import type { Station } from "../follow/follow.js";
import { ownCopy } from "../follow/path.js";
import { readRanks } from "./ranks.js";

/** A station's limit, once its ranks are clear. The arrays are its own. */
export interface Reading extends Pick<Station, "limit" | "change"> {
  readonly kept: Record<Side, Uint8Array>;
  /** |XS| and its change since the station before, both relative. */
  readonly leak: number;
  readonly unrest: number;
}

/** Ranks are clear when no direction's indicator is further than about this from 0 or 1. */
const CLEAR = 0.05;
/** A limit this steady is worth the cost of building its solution sets. */
const STEADY = 1e-10;

/** Every steady reading, and at the end the steadiest of the rest if it is better than those. */
export async function* readings(
  space: BlockSpace,
  stations: AsyncIterable<Station>,
): AsyncGenerator<Reading> {
  let best: Reading | undefined;
  for await (const station of stations) {
    const reading = read(space, station);
    if (!reading) continue;
    if (reading.unrest < (best?.unrest ?? Number.POSITIVE_INFINITY)) best = reading;
    if (reading.unrest <= STEADY) yield reading;
  }
  if (best && best.unrest > STEADY) yield best;
}

function read(space: BlockSpace, { mu, point, limit, change }: Station): Reading | undefined {
  const primal = readRanks(space, point.X, limit.X);
  const dual = readRanks(space, point.S, limit.S);
  if ((globalThis as any).DBG)
    console.log(
      "station",
      mu.toExponential(1),
      primal.kept.reduce((a, b) => a + b, 0),
      dual.kept.reduce((a, b) => a + b, 0),
      space.order,
      primal.blur.toExponential(1),
      dual.blur.toExponential(1),
      "dX",
      (norm(change.X) / norm(limit.X)).toExponential(1),
      "dy",
      (norm(change.y) / norm(limit.y)).toExponential(1),
      "|X|",
      norm(limit.X).toPrecision(4),
      "|y|",
      norm(limit.y).toPrecision(4),
    );
  if (!(primal.blur <= CLEAR && dual.blur <= CLEAR) || overlap(space, primal.kept, dual.kept))
    return undefined;
  return withArena(space.backend, (arena) => {
    const [product, other] = [arena.doubles(space.length), arena.doubles(space.length)];
    const size = (1 + norm(limit.X)) * (1 + norm(limit.S));
    multiply(space, product, limit.X, limit.S);
    const leak = norm(product) / size;
    multiply(space, product, change.X, limit.S);
    multiply(space, other, limit.X, change.S);
    addScaled(product, -1, other);
    const unrest = Math.max(leak, norm(product) / size);
    if ((globalThis as any).DBG) console.log("   leak", leak.toExponential(1), unrest.toExponential(1));
    return {
      limit: ownCopy(limit),
      change: ownCopy(change),
      kept: { primal: primal.kept, dual: dual.kept },
      leak,
      unrest,
    };
  });
}

/** Whether X and S together claim more of some block than it has. */
function overlap(space: BlockSpace, primal: Uint8Array, dual: Uint8Array): boolean {
  let first = 0;
  return space.blocks.some(({ kind, size }) => {
    const start = first;
    first += size;
    for (let i = 0; i < size; i++) {
      if (primal[start + i] && dual[start + (kind === "psd" ? size - 1 - i : i)]) return true;
    }
    return false;
  });
}
