import type { ConeSpec } from "@sdproj/model";
import type { ConeSide } from "../cone.js";
import { isInterior } from "./barrier.kernel.js";
import { ExponentialProjector } from "./exponential-projection.js";
import type { Geometry, Projection } from "./geometry.js";
import { dot3, type Vector3 } from "./vector3.js";

/** The edges of each side's flat face. */
const EDGES = {
  primal: [Float64Array.of(-1, 0, 0), Float64Array.of(0, 0, 1)],
  dual: [Float64Array.of(0, 1, 0), Float64Array.of(0, 0, 1)],
};

function edgesAbove(v: Vector3, side: ConeSide, threshold: number): Vector3[] {
  return EDGES[side].filter((edge) => (side === "primal" ? 1 : -1) * dot3(edge, v) > threshold);
}

/** The cone y log(z / y) >= x. */
export class ExponentialGeometry implements Geometry {
  readonly center = Float64Array.of(-1.051383943750229, 0.5564096186043385, 1.2589678864644602);
  private readonly projector = new ExponentialProjector();

  select(): void {}

  spec(): ConeSpec {
    return { kind: "exponential" };
  }

  isInterior(x: number, y: number, z: number, side: ConeSide): boolean {
    return isInterior(0, side === "dual", x, y, z);
  }

  project(out: Projection, v: Vector3): void {
    this.projector.project(out, v);
  }

  dualBasis(): Float64Array {
    return Float64Array.of(0, -1, 0, -1, -1, 0, 0, 0, 1);
  }

  dualCoordinates(z: Vector3): Vector3 {
    return Float64Array.of(z[0] - z[1], -z[0], z[2]);
  }

  /** Where x and y are not positive, s = (x, 0, max(z, 0)): both sides lie on their flat faces. */
  axisFace(v: Vector3, side: ConeSide, threshold: number): readonly Vector3[] | "whole" | undefined {
    if (Math.max(v[0], v[1]) > Math.abs(threshold)) return undefined;
    const other = side === "primal" ? "dual" : "primal";
    if (threshold < 0 && edgesAbove(v, other, -threshold).length === 0) return "whole";
    return edgesAbove(v, side, threshold);
  }
}
