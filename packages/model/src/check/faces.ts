import { dot, maxAbs } from "../program/numbers.js";
import { ShrinkingFace } from "../program/shrinking-face.js";
import { headLength, orderOf, quadraticMargin } from "./cone-membership.js";
import type { FlatCone } from "./flat-program.js";
import type { Sums } from "./triplets.js";

/** The faces to which a reduction's steps have confined some cones. Exponential and power cones stay whole. */
export class Faces {
  private readonly matrices = new Map<number, ShrinkingFace>();
  /** A proper face of a second-order or rotated cone is spanned by one vector, which may be zero. */
  private readonly rays = new Map<number, Float64Array>();

  /** Whether the image is in the dual of a cone's face. Undefined while the cone is whole. */
  readonly holds = (cone: FlatCone, image: Sums, share: number): boolean | undefined => {
    const [matrix, ray] = [this.matrices.get(cone.start), this.rays.get(cone.start)];
    if (!matrix && !ray) return undefined;
    const v = part(cone, image.values);
    const violation = ray ? -dot(ray, v) : (matrix?.violation(v) ?? 0);
    return violation <= share * maxAbs([part(cone, image.terms)]);
  };

  /** Keeps the part of a cone's face that is orthogonal to the image. */
  shrink(cone: FlatCone, image: Sums, share: number): void {
    const v = part(cone, image.values);
    const zero = share * maxAbs([part(cone, image.terms)]);
    if (maxAbs([v]) <= zero) return;
    if (cone.kind === "psd") {
      const face = this.matrices.get(cone.start) ?? new ShrinkingFace(orderOf(cone));
      face.shrink(v, zero);
      this.matrices.set(cone.start, face);
    } else if (cone.kind === "second_order" || cone.kind === "rotated") {
      const ray = this.rays.get(cone.start);
      const margin = ray ? dot(ray, v) : quadraticMargin(cone, image.values);
      this.rays.set(cone.start, margin > zero ? new Float64Array(v.length) : (ray ?? opposite(cone, v)));
    }
  }
}

function part({ start, length }: FlatCone, whole: Float64Array): Float64Array {
  return whole.subarray(start, start + length);
}

/** The unit vector on the cone's boundary that is orthogonal to v, which is on it too. */
function opposite(cone: FlatCone, v: Float64Array): Float64Array {
  const heads = headLength(cone);
  const length = Math.sqrt(dot(v, v));
  return v.map((value, k) => (k < heads ? v[heads - 1 - k] : -value) / length);
}
