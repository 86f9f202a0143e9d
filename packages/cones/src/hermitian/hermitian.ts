import type { Backend } from "@sdproj/linalg";
import type { Cone, ConeSide, Face, HessianPattern } from "../cone.js";
import { emptyPattern, listTriangle } from "../layout.js";
import { PsdCone } from "../psd/psd.js";
import { triangle, unpack } from "../psd/svec.js";
import { SymmetricCone } from "../symmetric.js";
import { Embedding, type HermitianLayout } from "./embedding.js";
import { hermitianFace } from "./face.js";

/**
 * Hermitian semidefinite matrices. Scaling and projection keep the form [A, -B; B, A], so the real cone of twice
 * the order does the work. H = F' (its H) F / 2 is a dense block, with a quarter of the real one's entries.
 */
export class HermitianCone extends SymmetricCone implements Cone {
  readonly degree: number;
  private readonly embedding: Embedding;
  private readonly real: Cone;
  /** Vectors of the real cones. */
  private readonly u: Float64Array;
  private readonly v: Float64Array;
  private readonly w: Float64Array;
  private listed?: HessianPattern;
  private realValues?: Float64Array;

  constructor(
    private readonly layout: HermitianLayout,
    private readonly backend: Backend,
  ) {
    super();
    this.embedding = new Embedding(layout);
    this.real = new PsdCone(this.embedding.layout, backend);
    this.degree = this.real.degree / 2;
    [this.u, this.v, this.w] = [0, 1, 2].map(() => new Float64Array(this.embedding.layout.m));
  }

  /** Listed when first asked for, since it grows with the fourth power of the order. */
  get pattern(): HessianPattern {
    if (this.listed) return this.listed;
    const { specs, starts } = this.layout;
    const pattern = emptyPattern(specs.reduce((sum, { order }) => sum + triangle(order ** 2), 0));
    specs.reduce((next, { order }, k) => listTriangle(pattern, next, starts[k], order ** 2), 0);
    this.listed = pattern;
    return pattern;
  }

  center(s: Float64Array, z: Float64Array): void {
    const { embedding, u, v } = this;
    this.real.center(u, v);
    embedding.lower(s, u);
    embedding.lower(z, v);
  }

  margin(v: Float64Array, side: ConeSide): number {
    return this.real.margin(this.embedding.lift(this.v, v), side);
  }

  scale(s: Float64Array, z: Float64Array, mu: number, dualOnly: boolean): boolean {
    const { embedding, u, v } = this;
    return this.real.scale(embedding.lift(u, s), embedding.lift(v, z), mu, dualOnly);
  }

  hessian(values: Float64Array): void {
    const { sources, factors } = this.embedding;
    const { rows, columns } = this.real.pattern;
    this.realValues ??= new Float64Array(rows.length);
    const { realValues } = this;
    this.real.hessian(realValues);
    // Entry (p, q) of the pattern, with p <= q, is at place[q] + p.
    const place = new Int32Array(this.layout.m);
    let next = 0;
    for (const [k, start] of this.layout.starts.entries()) {
      for (let q = 0; q < this.layout.specs[k].order ** 2; next += ++q) place[start + q] = next - start;
    }
    values.fill(0, 0, next);
    for (let at = 0; at < rows.length; at++) {
      const i = rows[at];
      const j = columns[at];
      const p = Math.min(sources[i], sources[j]);
      const q = Math.max(sources[i], sources[j]);
      // An entry and its mirror image both fall on the diagonal.
      const share = p === q && i !== j ? 1 : 0.5;
      values[place[q] + p] += share * factors[i] * factors[j] * realValues[at];
    }
  }

  multiply(out: Float64Array, v: Float64Array): void {
    const { embedding, w } = this;
    this.real.multiply(w, embedding.lift(this.v, v));
    embedding.lower(out, w);
  }

  corrector(out: Float64Array, ds: Float64Array, dz: Float64Array, mu: number, weight: number): void {
    const { embedding, u, v, w } = this;
    this.real.corrector(w, embedding.lift(u, ds), embedding.lift(v, dz), mu, weight);
    embedding.lower(out, w);
  }

  maxStep(ds: Float64Array, dz: Float64Array, limit: number): number {
    const { embedding, u, v } = this;
    return this.real.maxStep(embedding.lift(u, ds), embedding.lift(v, dz), limit);
  }

  project(out: Float64Array, v: Float64Array, d: number): void {
    const { embedding, w } = this;
    this.real.project(w, embedding.lift(this.v, v), d);
    embedding.lower(out, w);
  }

  faces(v: Float64Array, side: ConeSide, threshold: number, visit: (face: Face) => void): void {
    const { embedding } = this;
    const lifted = embedding.lift(this.v, side === "primal" ? v : v.map((entry) => -entry));
    for (const [k, { order }] of embedding.layout.specs.entries()) {
      const [vectors, values] = [new Float64Array(order * order), new Float64Array(order)];
      unpack(vectors, order, lifted, [embedding.layout.starts[k]]);
      if (!this.backend.eigen(order, vectors, values, true)) continue;
      const face = hermitianFace(order / 2, vectors, values, threshold);
      if (face) visit({ ...face, start: this.layout.starts[k] });
    }
  }
}
