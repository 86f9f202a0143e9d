import { type BlockSpace, multiplySparse, norm, withArena } from "@sdproj/ipm";
import type { Side } from "../aim.js";
import type { Station } from "../follow/follow.js";
import { ownCopy } from "../follow/path.js";
import { type Ranks, readRanks } from "./ranks.js";

type Kept = Record<Side, Uint8Array>;

/** A station's limit, once its ranks are clear. The arrays are its own. */
export interface Reading extends Pick<Station, "limit" | "change"> {
  readonly kept: Kept;
  /** Whether the two ranks add up to the order. */
  readonly complementary: boolean;
  /** |XS| and its change since the station before, both relative. */
  readonly leak: number;
  readonly unrest: number;
}

/** Ranks are clear when no direction's indicator is further than about this from 0 or 1. */
const CLEAR = 0.1;
const LEGIBLE = 0.25;
/** A limit is worth the cost of reading its ranks at the first unrest, and of building its sets at the second. */
const READABLE = 1e-5;
const STEADY = 1e-10;

/**
 * For each station its reading if that is steady, or when `eager` if it is clear, and otherwise nothing.
 * At the end comes the steadiest reading, if it was held back.
 */
export async function* readings(
  space: BlockSpace,
  stations: AsyncIterable<Station>,
  eager: boolean,
  isLate: () => boolean,
): AsyncGenerator<Reading | undefined> {
  const steady = eager ? READABLE : STEADY;
  let best: Reading | undefined;
  let before: Kept | undefined;
  for await (const station of stations) {
    if (isLate()) return;
    const { leak, unrest } = complementarity(space, station);
    const kept = unrest <= READABLE ? clearRanks(space, station, before) : undefined;
    before = kept ?? before;
    const reading = kept && {
      limit: ownCopy(station.limit),
      change: ownCopy(station.change),
      kept,
      complementary: isComplementary(space, kept),
      leak,
      unrest,
    };
    if (reading && unrest < (best?.unrest ?? Number.POSITIVE_INFINITY)) best = reading;
    yield unrest <= steady ? reading : undefined;
  }
  if (best && best.unrest > steady) yield best;
}

function complementarity(space: BlockSpace, { limit, change }: Station): Pick<Reading, "leak" | "unrest"> {
  return withArena(space.backend, (arena) => {
    const product = arena.doubles(space.length);
    const size = (1 + norm(limit.X)) * (1 + norm(limit.S));
    multiplySparse(space, product, 1, limit.S, limit.X, 0);
    const leak = norm(product) / size;
    multiplySparse(space, product, 1, limit.S, change.X, 0);
    multiplySparse(space, product, -1, change.S, limit.X, 1);
    return { leak, unrest: Math.max(leak, norm(product) / size) };
  });
}

/**
 * Rounding blurs one side before the other. Where the ranks add up to the order, each side implies the other,
 * so one clear side is enough: beside a blurred side that agrees, or to confirm the ranks read before.
 */
function clearRanks(space: BlockSpace, { point, limit }: Station, before?: Kept): Kept | undefined {
  const confirms = ({ kept, blur }: Ranks, side: Side): boolean =>
    before !== undefined &&
    isComplementary(space, before) &&
    blur <= CLEAR &&
    kept.every((flag, i) => flag === before[side][i]);
  const dual = readRanks(space, point.S, limit.S);
  if (confirms(dual, "dual")) return before;
  const primal = readRanks(space, point.X, limit.X);
  if (confirms(primal, "primal")) return before;
  const kept = { primal: primal.kept, dual: dual.kept };
  const allowed = isComplementary(space, kept) ? LEGIBLE : CLEAR;
  const clear = Math.min(primal.blur, dual.blur) <= CLEAR / 2 && Math.max(primal.blur, dual.blur) <= allowed;
  return clear && !overlap(space, kept) ? kept : undefined;
}

/** Whether X and S together claim more of some block than it has. */
function overlap(space: BlockSpace, { primal, dual }: Kept): boolean {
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

function isComplementary(space: BlockSpace, { primal, dual }: Kept): boolean {
  return primal.reduce((sum, flag, i) => sum + flag + dual[i], 0) === space.order;
}
