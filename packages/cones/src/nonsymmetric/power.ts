import type { ConeSpec } from "@sdproj/model";
import type { ConeSide } from "../cone.js";
import { isInterior } from "./barrier.kernel.js";
import type { Geometry, Projection } from "./geometry.js";
import { PowerProjector } from "./power-projection.js";
import { dot3, set3, type Vector3 } from "./vector3.js";

const AXES = [Float64Array.of(1, 0, 0), Float64Array.of(0, 1, 0)];

/** The cone x^alpha y^beta >= |z|, where beta = 1 - alpha. */
export class PowerGeometry implements Geometry {
  readonly center: Vector3 = new Float64Array(3);
  private alpha = 0.5;
  private beta = 0.5;
  private readonly projector = new PowerProjector();
  readonly alphas: readonly number[];

  constructor(specs: readonly { readonly alpha: number }[]) {
    this.alphas = specs.map(({ alpha }) => alpha);
  }

  select(k: number): void {
    this.alpha = this.alphas[k];
    this.beta = 1 - this.alpha;
    set3(this.center, Math.sqrt(1 + this.alpha), Math.sqrt(1 + this.beta), 0);
  }

  spec(): ConeSpec {
    return { kind: "power", alpha: this.alpha };
  }

  isInterior(x: number, y: number, z: number, side: ConeSide): boolean {
    return isInterior(this.alpha, side === "dual", x, y, z);
  }

  project(out: Projection, v: Vector3): void {
    this.projector.project(out, v, this.alpha);
  }

  dualBasis(): Float64Array {
    return Float64Array.of(this.alpha, 0, 0, 0, this.beta, 0, 0, 0, 1);
  }

  dualCoordinates(z: Vector3): Vector3 {
    return Float64Array.of(z[0] / this.alpha, z[1] / this.beta, z[2]);
  }

  /** Where z = 0, s = (max(x, 0), max(y, 0), 0). Each axis is a face, and no smaller face than the cone holds both. */
  axisFace(v: Vector3, side: ConeSide, threshold: number): readonly Vector3[] | "whole" | undefined {
    if (Math.abs(v[2]) > Math.abs(threshold)) return undefined;
    const axes = AXES.filter((axis) => (side === "primal" ? 1 : -1) * dot3(axis, v) > threshold);
    return axes.length === 2 ? "whole" : axes;
  }
}
