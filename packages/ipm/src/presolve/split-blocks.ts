import type { Problem } from "@sdproj/model";
import { DisjointSets } from "../disjoint-sets.js";
import { firstIndices } from "./entries.js";
import { type Part, rearrange } from "./rearrange.js";
import type { Outcome } from "./rule.js";

/**
 * Splits each block into the connected components of its data's pattern. Components of one index join a single
 * diagonal block, which comes last. The others are sorted by size, so that a backend can batch equal ones.
 */
export function splitBlocks(problem: Problem): Outcome {
  const parts: Part[] = [];
  const scalars: number[] = [];
  for (const indices of components(problem)) {
    if (indices.length === 1) scalars.push(indices[0]);
    else parts.push({ kind: "psd", indices });
  }
  parts.sort((a, b) => b.indices.length - a.indices.length);
  if (scalars.length > 0) parts.push({ kind: "diagonal", indices: scalars });

  const { blocks } = problem;
  const sameBlocks =
    parts.length === blocks.length &&
    parts.every(({ kind, indices }, j) => kind === blocks[j].kind && indices.length === blocks[j].size);
  if (sameBlocks && parts.flatMap((part) => part.indices).every((index, at) => index === at))
    return undefined;

  const { problem: split, embed } = rearrange(problem, parts);
  return { problem: split, liftPrimal: embed, liftSlack: embed };
}

function components({ blocks, C, A }: Problem): Iterable<number[]> {
  const first = firstIndices(blocks);
  const order = first[blocks.length];
  const sets = new DisjointSets(order);
  for (const { block, row, col } of [C, A]) {
    for (let e = 0; e < block.length; e++) {
      if (row[e] !== col[e]) sets.join(first[block[e]] + row[e], first[block[e]] + col[e]);
    }
  }
  const byRoot = new Map<number, number[]>();
  for (let index = 0; index < order; index++) {
    const component = byRoot.get(sets.root(index));
    if (component) component.push(index);
    else byRoot.set(sets.root(index), [index]);
  }
  return byRoot.values();
}
