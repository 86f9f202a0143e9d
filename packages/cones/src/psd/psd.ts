import type { Backend } from "@sdproj/linalg";
import type { ConeSpec } from "@sdproj/model";
import type { Cone, ConeSide, Congruence, Face, Hessian, HessianPattern } from "../cone.js";
import type { Layout } from "../layout.js";
import { SymmetricCone } from "../symmetric.js";
import { PsdBatch } from "./batch.js";
import { DenseHessian } from "./dense-hessian.js";
import { visitPsdFaces } from "./faces.js";

/** Real semidefinite matrices, batched by order. Each has H as a dense block in svec coordinates. */
export class PsdCone extends SymmetricCone implements Cone {
  readonly degree: number;
  private readonly batches: readonly PsdBatch[];
  private readonly whole: Hessian;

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
    this.whole = this.hessianWithout(new Set());
  }

  get pattern(): HessianPattern {
    return this.whole.pattern;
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
    this.whole.hessian(values);
  }

  congruences(leastOrder: number): Congruence[] {
    return this.batches
      .filter(({ n }) => n >= leastOrder)
      .flatMap((batch) => Array.from(batch.starts, (_, k) => batch.congruence(k)));
  }

  hessianWithout(starts: ReadonlySet<number>): Hessian {
    return new DenseHessian(this.batches, starts, this.backend);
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
