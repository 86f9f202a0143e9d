import { type BlockSpace, multiplySparse, norm, withArena } from "@sdproj/ipm";
import type { Side } from "../aim.js";
import type { Extrapolation } from "../follow/follow.js";
import { ownCopy } from "../follow/path.js";
import { type Ranks, readRanks } from "./ranks.js";

type Kept = Record<Side, Uint8Array>;

/** The optimal partition: an extrapolated limit whose ranks are clear. The arrays are its own. */
export interface Partition extends Pick<Extrapolation, "limit" | "change"> {
  readonly kept: Kept;
  /** Whether the two ranks add up to the order. */
  readonly complementary: boolean;
  /** |XS|, and the larger of that and its change since the extrapolation before. Both are relative. */
  readonly complementarity: number;
  readonly uncertainty: number;
}

/** Ranks are clear when no direction's indicator is further than about this from 0 or 1. */
const CLEAR = 0.1;
const LEGIBLE = 0.25;
/** A limit is worth the cost of finding its ranks at the first uncertainty, and of building its sets at the second. */
const READABLE = 1e-5;
const STEADY = 1e-10;

/**
 * For each extrapolation its partition if that is steady, or when `eager` if it is clear, and otherwise nothing.
 * At the end comes the steadiest partition, if it was held back.
 */
export async function* partitions(
  space: BlockSpace,
  extrapolations: AsyncIterable<Extrapolation>,
  eager: boolean,
  isLate: () => boolean,
): AsyncGenerator<Partition | undefined> {
  const steady = eager ? READABLE : STEADY;
  let best: Partition | undefined;
  let before: Kept | undefined;
  for await (const extrapolation of extrapolations) {
    if (isLate()) return;
    const { complementarity, uncertainty } = measureComplementarity(space, extrapolation);
    const kept = uncertainty <= READABLE ? clearRanks(space, extrapolation, before) : undefined;
    before = kept ?? before;
    const partition = kept && {
      limit: ownCopy(extrapolation.limit),
      change: ownCopy(extrapolation.change),
      kept,
      complementary: isComplementary(space, kept),
      complementarity,
      uncertainty,
    };
    if (partition && uncertainty < (best?.uncertainty ?? Number.POSITIVE_INFINITY)) best = partition;
    yield uncertainty <= steady ? partition : undefined;
  }
  if (best && best.uncertainty > steady) yield best;
}

function measureComplementarity(
  space: BlockSpace,
  { limit, change }: Extrapolation,
): Pick<Partition, "complementarity" | "uncertainty"> {
  return withArena(space.backend, (arena) => {
    const product = arena.doubles(space.length);
    const size = (1 + norm(limit.X)) * (1 + norm(limit.S));
    multiplySparse(space, product, 1, limit.S, limit.X, 0);
    const complementarity = norm(product) / size;
    multiplySparse(space, product, 1, limit.S, change.X, 0);
    multiplySparse(space, product, -1, change.S, limit.X, 1);
    return { complementarity, uncertainty: Math.max(complementarity, norm(product) / size) };
  });
}

/**
 * Rounding obscures one side before the other. Where the ranks add up to the order, each side implies the other,
 * so one clear side is enough: beside a less clear side that agrees, or to confirm the ranks read before.
 */
function clearRanks(space: BlockSpace, { point, limit }: Extrapolation, before?: Kept): Kept | undefined {
  const confirms = ({ kept, indicatorError }: Ranks, side: Side): boolean =>
    before !== undefined &&
    isComplementary(space, before) &&
    indicatorError <= CLEAR &&
    kept.every((flag, i) => flag === before[side][i]);
  const dual = readRanks(space, point.S, limit.S);
  if (confirms(dual, "dual")) return before;
  const primal = readRanks(space, point.X, limit.X);
  if (confirms(primal, "primal")) return before;
  const kept = { primal: primal.kept, dual: dual.kept };
  const allowed = isComplementary(space, kept) ? LEGIBLE : CLEAR;
  const clear =
    Math.min(primal.indicatorError, dual.indicatorError) <= CLEAR / 2 &&
    Math.max(primal.indicatorError, dual.indicatorError) <= allowed;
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
