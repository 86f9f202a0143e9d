import { maxAbs, norm, setScaled, withArena } from "@sdproj/ipm";
import type { Side } from "../aim.js";
import { imagesOffFace } from "../face/row-images.js";
import { RowSpace } from "../face/row-space.js";
import type { Rows } from "../face/rows.js";
import { spannedFace } from "../face/spanned-face.js";
import type { BestSets } from "./best-sets.js";
import type { Optimum } from "./optimum.js";

/** The least-squares residual must be this many times its expected error before it counts as real. */
const MARGIN = 1e3;
const ROUNDING = 1e-12;

/** The signs that a side has no optimum, or that the two have different values. */
export class Attainment {
  /** False for a linear program, which has neither duality gaps nor optima that are not attained. */
  readonly isNonlinear: boolean;
  readonly diverged: Record<Side, boolean> = { primal: false, dual: false };
  /** Whether small errors could hide a duality gap: X was confined to a face, and y may have no interior either. */
  gapIsPossible = false;
  /** Whether y was shown by linear algebra, and not only by its growth, to have no optimum. */
  dualIsRefuted = false;

  constructor(
    private readonly rows: Rows,
    private readonly best: BestSets,
    private readonly tolerance: number,
  ) {
    this.isNonlinear = rows.problem.blocks.some(({ kind, size }) => kind === "psd" && size > 1);
  }

  isUnattained(side: Side): boolean {
    // With no objective, y = 0 is optimal, however the path behaves.
    if (!this.isNonlinear || (side === "dual" && maxAbs(this.rows.C) === 0)) return false;
    const isDoubted = this.diverged[side] || (side === "dual" && this.dualIsRefuted);
    return isDoubted && !this.best.knows([side], this.tolerance);
  }

  /** Whether y can have an optimum, given the X found so far. */
  allowsDual(): boolean {
    const { best } = this;
    if (this.isNonlinear && best.optimum && best.knows(["primal"], this.tolerance))
      this.dualIsRefuted ||= noComplementarySlack(this.rows, best.optimum);
    return !this.dualIsRefuted;
  }
}

/** An optimal y has (C - A*(y)) X = 0 for an optimal X. True when no y at all solves those linear equations. */
function noComplementarySlack(rows: Rows, { ranges }: Optimum): boolean {
  const { space, unit, C } = rows;
  const { span, angle } = ranges.primal;
  return withArena(space.backend, (arena) => {
    const P = spannedFace(space, span, arena).projector();
    setScaled(P, -1, P);
    space.addIdentity(P, 1);
    const images = imagesOffFace(rows, P, arena);
    const offset = images.removeFace(C.slice());
    const y = new Float64Array(unit.length);
    const residual = new RowSpace(images, unit, { worst: angle }, space.backend, arena).reduce(y, offset);
    return (
      residual > MARGIN * Math.max(angle, ROUNDING) * (norm(C) + norm(y.map((value, k) => value / unit[k])))
    );
  });
}
