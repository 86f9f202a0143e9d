import type { Backend } from "@sdproj/linalg";
import { blockLength, type Point, type Problem } from "@sdproj/model";
import { slackAt, zeroMatrix } from "../block-matrix.js";
import { filterEntries } from "./entries.js";
import { FaceBasis } from "./face-basis.js";
import { completeSlack, type Exposure } from "./face-multipliers.js";
import { type Outcome, rhsNoise, toMultipliers } from "./rule.js";
import { type BlockFactor, findSemidefiniteRows } from "./semidefinite-rows.js";

/** The reduced rows may hold this many times the old entries, and this many dense matrices besides. */
const FILL = 2;
/** Products that may go into each of those entries, and a number too small to matter at all. */
const WORK_PER_ENTRY = 100;
const FREE_ENTRIES = 50_000;

/**
 * A row with A_k = L L' says that X L = 0 when b = 0, and cannot be met when b < 0. X is confined to the null space
 * of all such rows together, unless that would fill in the other rows.
 */
export function reduceBySemidefiniteRule(problem: Problem, backend: Backend): Outcome {
  const { blocks, A, C, b } = problem;
  const { step, factors } = findSemidefiniteRows(problem, backend);
  const noise = rhsNoise(b);
  const unmet = step.rows.findIndex((k) => Math.abs(b[k]) > noise);
  if (unmet >= 0) {
    const cause = "a constraint with a semidefinite matrix has a right-hand side of the opposite sign";
    return { steps: [{ rows: [step.rows[unmet]], multipliers: [step.multipliers[unmet]] }], cause };
  }
  if (!factors) return undefined;

  const basis = new FaceBasis(blocks, factors);
  const multipliers = toMultipliers(step, b.length);
  const others = filterEntries(A, (e) => multipliers[A.constraint[e]] === 0);
  const limit = FREE_ENTRIES + FILL * blocks.reduce((sum, block) => sum + blockLength(block), A.value.length);
  if (basis.cost(others) + basis.cost(C) > WORK_PER_ENTRY * limit) return undefined;
  const reducedA = basis.restrict(others, b.length, limit);
  const reducedC = reducedA && basis.restrict({ ...C, constraint: new Int32Array(C.value.length) }, 1, limit);
  if (!reducedA || !reducedC) return undefined;
  const { constraint: _, ...cost } = reducedC;
  const reduced = { blocks: basis.blocks, C: cost, A: reducedA, b };

  const restore = ({ X, y, S }: Point): Point => {
    // The reduced point's dual residual is carried over, so that S on the face stays exactly as psd as it was.
    const residual = slackAt(reduced, y, 1);
    residual.forEach((block, j) => {
      for (let at = 0; at < block.length; at++) block[at] = S[j][at] - block[at];
    });
    const point = { X: basis.lift(X), y, S: basis.addOnFace(slackAt(problem, y, 1), residual) };
    const exposures = factors.map((factor) => expose(problem, basis, factor));
    return completeSlack(problem, point, [{ step, exposures }], backend);
  };
  return {
    problem: reduced,
    liftPrimal: (X) => basis.lift(X),
    liftSlack: (S) => basis.addOnFace(zeroMatrix(blocks), S),
    face: { steps: [step], restore },
  };
}

function expose({ blocks }: Problem, basis: FaceBasis, piece: BlockFactor): Exposure {
  const { block, members, factor } = piece;
  const removed = piece.pivots.map((at) => piece.support[at]);
  const kept = blocks[block].kind === "psd" ? basis.kept[block] : [];
  const coefficients = new Float64Array(removed.length * kept.length);
  removed.forEach((index, p) => {
    const { columns, weights } = basis.row(block, index);
    for (let at = 0; at < columns.length; at++) coefficients[p + columns[at] * removed.length] = weights[at];
  });
  return { block, members, removed, kept, factor, coefficients };
}
