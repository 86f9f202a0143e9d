import { addScaled, type Iterate, norm, withArena } from "@sdproj/ipm";
import type { BlockMatrix } from "@sdproj/model";
import { SIDES } from "../aim.js";
import { dualOffset, ownCopy, PARTS, type Path, primalOffset } from "../follow/path.js";
import { type Optimum, SENSITIVITY } from "./optimum.js";
import type { Partition } from "./partition.js";
import { readRanges } from "./ranges.js";

/** The optimum that a partition shows. It takes over the partition's arrays. */
export function readOptimum(path: Path, partition: Partition): Optimum {
  const { space } = path.map;
  const { limit, change, kept, complementarity, uncertainty } = partition;
  const ranges = readRanges(space, partition, kept);
  // The turn since the extrapolation before is that extrapolation's error. This one's is less, as its complementarity is.
  const share = Math.sqrt(complementarity / uncertainty) || 0;
  for (const side of SIDES) {
    ranges[side].angle *= share;
    ranges[side].earlier = () => {
      const before = ownCopy(limit);
      for (const part of PARTS) addScaled(before[part], -1, change[part]);
      return readRanges(space, { limit: before, change }, kept)[side].span;
    };
  }
  const blocks = (M: Float64Array): BlockMatrix => space.blocks.map((_, index) => space.block(M, index));
  return {
    point: { X: blocks(limit.X), y: limit.y, S: blocks(limit.S) },
    change: { X: blocks(change.X), y: change.y },
    ranges,
    complementarity,
    bias: SENSITIVITY * infeasibility(path, limit),
  };
}

/** What inexact Newton steps have left of the linear residuals. The limit is that of data which are this far off. */
function infeasibility(path: Path, limit: Iterate): number {
  return withArena(path.map.space.backend, (arena) => {
    const [primal, dual] = [arena.doubles(limit.y.length), arena.doubles(limit.S.length)];
    primalOffset(primal, path, limit);
    dualOffset(dual, path, limit);
    return Math.max(norm(primal) / (1 + norm(limit.X)), norm(dual) / (1 + norm(limit.S) + norm(limit.y)));
  });
}
