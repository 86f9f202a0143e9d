import { addScaled, type Iterate, multiply, type NewtonRhs, norm } from "@sdproj/ipm";
import type { FaceMap } from "../face/face-map.js";
import { NtScaling } from "./nt-scaling.js";
import { OrthogonalFactor } from "./orthogonal-factor.js";
import type { PullSystem } from "./path.js";
import type { RowFactor } from "./row-factor.js";

/** Each round gains many digits or none, so a few suffice. */
const MOST_REFINEMENTS = 6;
/** A residual this small beside the first is rounding. */
const REFINED = 1e-15;

/**
 * The Newton equations in the Nesterov-Todd frame, where they read dX = damping o (rest + A*(dy)). That costs
 * more than the HKM system, but allows a pull on X, and with an orthogonal factor holds its accuracy to a much
 * smaller mu.
 */
export class NtSystem implements PullSystem {
  private readonly scaling: NtScaling;
  /** Each solution's dX and dS in the basis where D is diagonal, for the products of later right-hand sides. */
  private readonly scaled = new Map<Iterate, { X: Float64Array; S: Float64Array }>();
  private ex: Float64Array | undefined;
  private readonly work: Float64Array;
  private readonly step: Float64Array;
  private readonly residual: Float64Array;
  private ey: Float64Array | undefined;

  constructor(
    private readonly map: FaceMap,
    private readonly schur: RowFactor = new OrthogonalFactor(map),
  ) {
    const { space, rows } = map;
    this.scaling = new NtScaling(space);
    this.work = space.zeros();
    this.step = space.zeros();
    this.residual = space.arena.doubles(rows);
  }

  factor(X: Float64Array, S: Float64Array, ey?: Float64Array, ex?: Float64Array): boolean {
    if (!this.scaling.update(X, S, ex)) return false;
    this.ex = ex;
    this.ey = ey;
    return this.schur.factor(this.scaling.G, this.scaling.damping, ey);
  }

  solve(out: Iterate, rhs: NewtonRhs): void {
    const { scaling, work, ex } = this;
    const { space } = this.map;
    const scaled = this.scaled.get(out) ?? { X: space.zeros(), S: space.zeros() };
    this.scaled.set(out, scaled);

    this.complementarity(scaled.S, rhs);
    scaled.X.set(scaled.S);
    scaling.turn(scaled.X, "T");
    if (rhs.dual) {
      scaling.scaleSlack(work, rhs.dual);
      addScaled(scaled.X, -1, work);
    }
    this.damp(scaled.X);
    scaling.unscalePrimal(out.X, scaled.X);
    this.meetRows(out, scaled.X, rhs.primal);

    this.map.adjoint(out.S, out.y);
    for (let i = 0; i < out.S.length; i++) {
      out.S[i] = (rhs.dual ? rhs.dual[i] : 0) - out.S[i] + (ex ? ex[i] * out.X[i] : 0);
    }
    scaling.turn(scaled.X, "N");
    addScaled(scaled.S, -1, scaled.X);
  }

  /** out = dX + dS in the frame, from D o (dX + dS) = identity I + product D^2 - the pairs' products. */
  private complementarity(out: Float64Array, rhs: NewtonRhs): void {
    const { space } = this.map;
    const { work } = this;
    const { d } = this.scaling;
    out.fill(0);
    for (const [a, b] of rhs.pairs) {
      const [left, right] = [this.scaled.get(a), this.scaled.get(b)];
      if (!left || !right) throw new Error("a pair holds a direction that this system did not solve for");
      multiply(space, work, left.X, right.S);
      addScaled(out, -1, work);
    }
    let first = 0;
    space.blocks.forEach(({ kind, size: n }, index) => {
      const at = space.offsets[index];
      for (let j = 0; j < n; j++) {
        const dj = d[first + j];
        const diagonal = at + j * (kind === "psd" ? n + 1 : 1);
        out[diagonal] = (out[diagonal] + rhs.identity) / dj + rhs.product * dj;
        for (let i = 0; kind === "psd" && i < j; i++) {
          const value = (out[at + i + j * n] + out[at + j + i * n]) / (d[first + i] + dj);
          out[at + i + j * n] = value;
          out[at + j + i * n] = value;
        }
      }
      first += n;
    });
  }

  /** Finds dy, and adds its share to dX, by iterative refinement of A(dX) + ey dy = primal. */
  private meetRows(out: Iterate, scaledX: Float64Array, primal: Float64Array): void {
    const { map } = this;
    const { residual, step, scaling, ey } = this;
    out.y.fill(0);
    let first = 0;
    for (let round = 0, last = Number.POSITIVE_INFINITY; round < MOST_REFINEMENTS; round++) {
      map.apply(residual, out.X);
      for (let k = 0; k < map.rows; k++) residual[k] = primal[k] - residual[k] - (ey ? ey[k] * out.y[k] : 0);
      const size = this.schur.solve(residual);
      if (round === 0) first = size + norm(scaledX);
      if (!(size < last / 4) || size <= REFINED * first) return;
      last = size;
      addScaled(out.y, 1, residual);
      map.adjoint(step, residual);
      scaling.scaleSlack(step, step);
      this.damp(step);
      addScaled(scaledX, 1, step);
      scaling.unscalePrimal(step, step);
      addScaled(out.X, 1, step);
    }
  }

  private damp(M: Float64Array): void {
    const { damping } = this.scaling;
    for (let i = 0; i < M.length; i++) M[i] *= damping[i];
  }
}
