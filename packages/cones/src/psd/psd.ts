import type { Backend } from "@sdproj/linalg";
import type { ConeSpec } from "@sdproj/model";
import type { Cone, ConeSide, Face, HessianPattern } from "../cone.js";
import { emptyPattern, type Layout, listTriangle } from "../layout.js";
import { SymmetricCone } from "../symmetric.js";
import { PsdBatch } from "./batch.js";
import { writeCongruenceHessian, writeWeightedHessian } from "./dense-hessian.js";
import { visitPsdFaces } from "./faces.js";
import { triangle } from "./svec.js";

/** Real semidefinite matrices, batched by order. Each has H as a dense block in svec coordinates. */
export class PsdCone extends SymmetricCone implements Cone {
  readonly degree: number;
  private readonly batches: readonly PsdBatch[];
  private listed?: HessianPattern;

  constructor(
    { specs, starts }: Layout<ConeSpec & { kind: "psd" }>,
    private readonly backend: Backend,
  ) {
    super();
    const byOrder = new Map<number, number[]>();
    specs.forEach(({ order }, k) => {
      if (!byOrder.has(order)) byOrder.set(order, []);
      byOrder.get(order)?.push(starts[k]);
    });
    this.batches = Array.from(
      byOrder,
      ([order, rows]) => new PsdBatch(order, Int32Array.from(rows), backend),
    );
    this.degree = specs.reduce((sum, { order }) => sum + order, 0);
  }

  /** Listed when first asked for, since it grows with the fourth power of the order. */
  get pattern(): HessianPattern {
    if (this.listed) return this.listed;
    const pattern = emptyPattern(
      this.batches.reduce((sum, { n, count }) => sum + count * triangle(triangle(n)), 0),
    );
    let next = 0;
    for (const { n, starts } of this.batches) {
      for (const start of starts) next = listTriangle(pattern, next, start, triangle(n));
    }
    this.listed = pattern;
    return pattern;
  }

  center(s: Float64Array, z: Float64Array): void {
    for (const { n, starts } of this.batches) {
      for (let row of starts) {
        for (let j = 0; j < n; j++) for (let i = 0; i <= j; i++, row++) s[row] = z[row] = i === j ? 1 : 0;
      }
    }
  }

  margin(v: Float64Array): number {
    return this.batches.reduce((least, batch) => Math.min(least, batch.margin(v)), Infinity);
  }

  scale(s: Float64Array, z: Float64Array): boolean {
    return this.batches.every((batch) => batch.scale(s, z));
  }

  hessian(values: Float64Array): void {
    let next = 0;
    for (const batch of this.batches) {
      const { n, R, weights } = batch;
      const W = batch.isWeighted ? undefined : batch.scalingPoints();
      for (let at = 0; at < R.length; at += n * n) {
        const end = at + n * n;
        next = W
          ? writeCongruenceHessian(values, next, n, W, at)
          : writeWeightedHessian(
              values,
              next,
              n,
              R.subarray(at, end),
              weights.subarray(at, end),
              this.backend,
            );
      }
    }
  }

  multiply(out: Float64Array, v: Float64Array): void {
    for (const batch of this.batches) batch.multiply(out, v);
  }

  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    for (const batch of this.batches) batch.corrector(out, ds, dz, mu, weight);
  }

  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number {
    return Math.min(
      limit,
      1 / this.batches.reduce((rate, batch) => Math.max(rate, batch.stepRate(ds, dz)), 0),
    );
  }

  project(out: Float64Array, v: Float64Array, d: number): void {
    for (const batch of this.batches) batch.project(out, v, d);
  }

  faces(v: Float64Array, side: ConeSide, threshold: number, visit: (face: Face) => void): void {
    for (const batch of this.batches) visitPsdFaces(batch, v, side, threshold, visit);
  }
}
