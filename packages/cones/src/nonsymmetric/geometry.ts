import type { ConeSpec } from "@sdproj/model";
import type { ConeSide } from "../cone.js";
import type { Vector3 } from "./vector3.js";

/** A Euclidean projection, with the eigenvectors and eigenvalues of its Jacobian. */
export class Projection {
  readonly point: Vector3 = new Float64Array(3);
  /** Orthonormal. On the curved boundary: the ray, the other tangent and the outward normal. */
  readonly frame: readonly [Vector3, Vector3, Vector3] = [
    new Float64Array(3),
    new Float64Array(3),
    new Float64Array(3),
  ];
  readonly slopes: Vector3 = new Float64Array(3);

  /** A Jacobian that is diagonal, with the point that it makes of v. */
  setDiagonal(v: Vector3, x: number, y: number, z: number): void {
    this.slopes[0] = x;
    this.slopes[1] = y;
    this.slopes[2] = z;
    for (let i = 0; i < 3; i++) {
      this.point[i] = this.slopes[i] * v[i];
      for (let j = 0; j < 3; j++) this.frame[i][j] = i === j ? 1 : 0;
    }
  }
}

/**
 * What sets one cone of three entries apart from another, besides its barrier f* in barrier.kernel.ts. One object
 * serves many cones: `select` says which of them the calls after it are about.
 */
export interface Geometry {
  /** For each cone, the number that names its barrier. Absent where all are 0. */
  readonly alphas?: ArrayLike<number>;
  /** The c with c = -grad f*(c). */
  readonly center: Vector3;
  select(k: number): void;
  spec(): ConeSpec;

  isInterior(x: number, y: number, z: number, side: ConeSide): boolean;
  project(out: Projection, v: Vector3): void;
  /** A 3 x 3 matrix, column-major, that takes the cone to its dual. */
  dualBasis(): Float64Array;
  /** The u for which dualBasis() u = z. */
  dualCoordinates(z: Vector3): Vector3;
  /**
   * Where v is within |threshold| of splitting along the coordinate axes, the face that `Cone.faces` asks for:
   * the axes that span it, or the whole cone. Elsewhere undefined.
   */
  axisFace(v: Vector3, side: ConeSide, threshold: number): readonly Vector3[] | "whole" | undefined;
}
