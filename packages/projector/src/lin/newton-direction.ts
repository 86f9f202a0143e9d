import {
  addScaled,
  combine,
  conjugateGradients,
  type Iterate,
  norm,
  SchurFactor,
  setScaled,
} from "@sdproj/ipm";
import { NtScaling } from "../follow/nt-scaling.js";
import type { Equations } from "./equations.js";
import type { Frame } from "./frame.js";

/** With beta = 0.9 the condition number is at most 2.3, and 20 steps reach rounding. */
const MOST_CG_STEPS = 200;
/** A correction this small beside the direction is rounding. */
const CG_TOLERANCE = 1e-14;

/**
 * Solves the paper's system (7) without its n^2 x n^2 matrices. With H(D) = (X D S^-1 + S^-1 D X) / 2 and
 * e = mu^p, eliminating dS leaves
 *
 *     (H^-1 + e) dX - A*(dy) = mu X^-1 - S - r_d            A(dX) + e dy = r_p.
 *
 * No one basis diagonalizes H^-1 + e. Putting the Nesterov-Todd operator N(D) = W D W for H, the eigenvectors of W
 * do, and near the path N is close to H. So conjugate gradients solve the system, with that one as preconditioner.
 */
export class NewtonDirection {
  private readonly scaling: NtScaling;
  /** e times X's weights. */
  private readonly pull: Float64Array;
  /** N^-1 - H^-1 in the frame of X and S. */
  private readonly mismatch: Float64Array;
  private readonly columns: Float64Array;
  private readonly schur: SchurFactor;
  private readonly residual: Float64Array;
  private readonly work: Float64Array;
  private readonly correction: Iterate;
  /** Its S holds the preconditioner's image of it. */
  private readonly search: Iterate;

  /** `pair` must diagonalize the current X and S, and `equations` be evaluated there, at each `solve`. */
  constructor(
    private readonly equations: Equations,
    private readonly pair: Frame,
  ) {
    const { space, map } = equations;
    this.scaling = new NtScaling(space);
    this.pull = space.zeros();
    this.mismatch = space.zeros();
    this.columns = space.arena.doubles(space.length * map.rows);
    this.schur = new SchurFactor(space, map.rows);
    this.residual = space.zeros();
    this.work = space.zeros();
    this.correction = equations.newIterate();
    this.search = equations.newIterate();
  }

  /** Returns false when rounding has made the system unsolvable, or when `isLate` says so. */
  solve(out: Iterate, point: Iterate, mu: number, isLate = (): boolean => false): boolean {
    const { equations, residual } = this;
    const { matrixEquation, vectorEquation } = equations;
    const e = mu ** equations.p;
    if (!this.factor(point, e, isLate)) return false;

    const dual = equations.residual(matrixEquation, mu);
    this.pair.expand(residual, (value) => mu / value - 1);
    addScaled(residual, 1, dual);
    this.precondition(out, residual, equations.residual(vectorEquation, mu));
    this.refine(out);

    equations.map.adjoint(out.S, out.y);
    for (let i = 0; i < dual.length; i++)
      out.S[i] = e * matrixEquation.weight[i] * out.X[i] - dual[i] - out.S[i];
    return true;
  }

  private factor({ X, S }: Iterate, e: number, isLate: () => boolean): boolean {
    const { pair, scaling, work, columns } = this;
    const { space, map, matrixEquation, vectorEquation } = this.equations;
    pair.tabulate(this.mismatch, (a, b) => (Math.sqrt(a) - Math.sqrt(b)) ** 2 / Math.sqrt(a * b) / (a + b));
    setScaled(this.pull, e, matrixEquation.weight);
    if (!scaling.update(X, S, this.pull)) return false;

    const roots = scaling.damping.map(Math.sqrt);
    const unit = this.correction.y;
    for (let k = 0; k < map.rows; k++) {
      if (isLate()) return false;
      unit.fill(0)[k] = 1;
      map.adjoint(work, unit);
      scaling.scaleSlack(work, work);
      for (let i = 0; i < work.length; i++) columns[k * space.length + i] = roots[i] * work[i];
    }
    return this.schur.factor((M) => {
      space.backend.syrk("T", map.rows, space.length, 1, columns, 0, M);
      for (let k = 0; k < map.rows; k++) M[k * (map.rows + 1)] += e * vectorEquation.weight[k];
    });
  }

  /** Solves (N^-1 + e) X - A*(y) = rhs and A(X) + e y = -offset. */
  private precondition(out: Iterate, rhs: Float64Array, offset?: Float64Array): void {
    const { map } = this.equations;
    const { scaling, work } = this;
    scaling.respond(out.X, rhs);
    map.apply(out.y, out.X);
    if (offset) addScaled(out.y, 1, offset);
    setScaled(out.y, -1, out.y);
    this.schur.solve(out.y);
    map.adjoint(work, out.y);
    scaling.respond(work, work);
    addScaled(out.X, 1, work);
  }

  /** Conjugate gradients, from the preconditioner's own solution. Every step keeps the second equation. */
  private refine(out: Iterate): void {
    const { pair, mismatch, residual, correction, search, work } = this;
    pair.apply(residual, out.X, mismatch);
    for (const part of [search.y, search.S]) part.fill(0);
    const lengths = conjugateGradients({
      residual,
      direction: search.X,
      work: correction.X,
      precondition: () => this.precondition(correction, residual),
      isSolved: (energy) => !(energy > 0) || norm(correction.X) <= CG_TOLERANCE * norm(out.X),
      times: (image, direction, kept) => {
        combine(search.y, 1, correction.y, kept, search.y);
        combine(search.S, 1, residual, kept, search.S);
        pair.apply(work, direction, mismatch);
        combine(image, 1, search.S, -1, work);
      },
    });
    let steps = 0;
    for (const length of lengths) {
      addScaled(out.X, length, search.X);
      addScaled(out.y, length, search.y);
      if (++steps === MOST_CG_STEPS) return;
    }
  }
}
