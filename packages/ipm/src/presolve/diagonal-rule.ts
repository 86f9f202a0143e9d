import type { Backend } from "@sdproj/linalg";
import type { Point, Problem, ReductionStep } from "@sdproj/model";
import { slackAt } from "../block-matrix.js";
import { refuteEmptyRows } from "./empty-rows.js";
import { firstIndices, groupBy, membersOf, range } from "./entries.js";
import { completeSlack, type Exposure, type Round } from "./face-multipliers.js";
import { rearrange } from "./rearrange.js";
import { RowTally } from "./row-tally.js";
import { type Contradiction, type Outcome, rhsNoise } from "./rule.js";

interface Propagation {
  readonly steps: ReductionStep[];
  /** For each index of the whole matrix, the step that removed it, or Infinity. */
  readonly removedAt: Float64Array;
}

/**
 * A row with only diagonal terms, all of one sign, zeroes those rows and columns of X when b = 0, and cannot be
 * met when b has the other sign. What it zeroes may leave other rows in that form, so the rule is repeated.
 */
export function reduceByDiagonalRule(problem: Problem, backend: Backend): Outcome {
  const found = propagate(problem);
  if ("cause" in found) return found;
  const { steps, removedAt } = found;
  if (steps.length === 0) return undefined;

  const first = firstIndices(problem.blocks);
  const parts = problem.blocks
    .map(({ kind, size }, j) => ({
      kind,
      indices: range(size)
        .map((i) => first[j] + i)
        .filter((index) => removedAt[index] === Infinity),
    }))
    .filter(({ indices }) => indices.length > 0);
  const { problem: reduced, embed } = rearrange(problem, parts);

  function restore({ X, y, S }: Point): Point {
    const point = { X: embed(X), y, S: embed(S, slackAt(problem, y, 1)) };
    return completeSlack(problem, point, describeRounds(problem, steps, removedAt), backend);
  }
  return { problem: reduced, liftPrimal: embed, liftSlack: embed, face: { steps, restore } };
}

/** The rule's proofs of infeasibility alone, for a caller that wants the cone left whole. */
export function refuteByDiagonalRule(problem: Problem): Outcome {
  const found = propagate(problem);
  return "cause" in found ? found : undefined;
}

function propagate(problem: Problem): Propagation | Contradiction {
  const { blocks, A, b } = problem;
  const first = firstIndices(blocks);
  const order = first[blocks.length];
  const count = A.value.length;
  const tally = new RowTally(problem);
  const applies = (k: number): boolean => tally.isDiagonal(k) && tally.opposedSign(k) !== 0;

  const steps: ReductionStep[] = [];
  const removedAt = new Float64Array(order).fill(Infinity);
  let rows = range(b.length).filter(applies);
  if (rows.length === 0) return { steps, removedAt };

  const ends = new Int32Array(2 * count);
  for (let e = 0; e < count; e++) {
    ends[2 * e] = first[A.block[e]] + A.row[e];
    ends[2 * e + 1] = first[A.block[e]] + A.col[e];
  }
  const byIndex = groupBy(ends, order);
  const byRow = groupBy(A.constraint, b.length);
  const dead = new Uint8Array(count);
  const noise = rhsNoise(b);
  while (rows.length > 0) {
    const unmet = rows.find((k) => Math.abs(b[k]) > noise);
    if (unmet !== undefined) {
      steps.push({ rows: [unmet], multipliers: [-tally.opposedSign(unmet)] });
      return { steps, cause: "a constraint asks diagonal entries of X to have a negative weighted sum" };
    }
    const alive = rows.map((k) => Array.from(membersOf(byRow, k)).filter((e) => !dead[e]));
    const largest = alive.map((entries) =>
      entries.reduce((most, e) => Math.max(most, Math.abs(A.value[e])), 0),
    );
    steps.push({ rows, multipliers: rows.map((k, at) => -tally.opposedSign(k) / largest[at]) });

    const touched = new Set<number>();
    for (const index of new Set(alive.flat().map((e) => ends[2 * e]))) {
      removedAt[index] = steps.length - 1;
      for (const end of membersOf(byIndex, index)) {
        const e = end >> 1;
        if (dead[e]) continue;
        dead[e] = 1;
        tally.remove(e);
        touched.add(A.constraint[e]);
      }
    }
    const emptied = [...touched].filter((k) => tally.isEmpty(k));
    const contradiction = refuteEmptyRows(emptied, b, noise);
    if (contradiction) return { ...contradiction, steps: [...steps, ...contradiction.steps] };
    rows = [...touched].filter(applies);
  }
  return { steps, removedAt };
}

function describeRounds({ blocks, A, b }: Problem, steps: ReductionStep[], removedAt: Float64Array): Round[] {
  const first = firstIndices(blocks);
  const byRow = groupBy(A.constraint, b.length);
  return steps.map((step, round) => {
    // A scalar is exposed by itself, and a psd block as a whole; both are keyed by their first index.
    const exposed = new Map<number, { block: number; rows: Set<number>; weights: Map<number, number> }>();
    step.rows.forEach((k, at) => {
      for (const e of membersOf(byRow, k)) {
        const block = A.block[e];
        const i = A.row[e];
        if (i !== A.col[e] || removedAt[first[block] + i] !== round) continue;
        const key = first[block] + (blocks[block].kind === "psd" ? 0 : i);
        const found = exposed.get(key) ?? { block, rows: new Set(), weights: new Map() };
        exposed.set(key, found);
        found.rows.add(at);
        found.weights.set(i, (found.weights.get(i) ?? 0) - step.multipliers[at] * A.value[e]);
      }
    });
    const exposures = Array.from(exposed.values(), ({ block, rows, weights }): Exposure => {
      const { kind, size } = blocks[block];
      const factor = new Float64Array(weights.size ** 2);
      [...weights.values()].forEach((weight, at) => {
        factor[at * (weights.size + 1)] = Math.sqrt(weight);
      });
      const kept = kind === "psd" ? range(size).filter((i) => removedAt[first[block] + i] > round) : [];
      return { block, members: [...rows], removed: [...weights.keys()], kept, factor };
    });
    return { step, exposures };
  });
}
