import type { ConeSide, Face } from "../cone.js";
import { type Geometry, Projection } from "./geometry.js";
import { dot3, largest3, unit3, type Vector3 } from "./vector3.js";

/** Reads the faces of one cone at a time. */
export class FaceReader {
  private readonly projection = new Projection();

  constructor(
    private readonly geometry: Geometry,
    private readonly side: ConeSide,
    private readonly threshold: number,
  ) {}

  /** The face that `Cone.faces` visits, or undefined for the origin. */
  read(v: Vector3, start: number): Face | undefined {
    const { geometry, side } = this;
    const point = this.ownPart(v);
    const edges = geometry.axisFace(v, side, this.threshold) ?? this.curvedFace(v, point);
    if (edges === "whole") {
      const face = { start, length: 3, cone: geometry.spec() };
      if (side === "primal") return { ...face, coordinates: point };
      return { ...face, basis: geometry.dualBasis(), coordinates: geometry.dualCoordinates(point) };
    }
    if (edges.length === 0) return undefined;
    const basis = new Float64Array(3 * edges.length);
    const coordinates = new Float64Array(edges.length);
    edges.forEach((edge, i) => {
      basis.set(edge, 3 * i);
      coordinates[i] = Math.max(dot3(edge, point), 0);
    });
    return { start, length: 3, cone: { kind: "nonnegative", size: edges.length }, basis, coordinates };
  }

  /** As with eigenvalues, the threshold shifts v along the center. The shift decides, but does not tilt, a ray. */
  private curvedFace(v: Vector3, point: Vector3): Vector3[] | "whole" {
    const { geometry, side, threshold } = this;
    const sign = side === "primal" ? 1 : -1;
    const shifted = v.map((entry, i) => entry - sign * threshold * geometry.center[i]);
    const [x, y, z] = shifted.map((entry) => sign * entry);
    if (geometry.isInterior(x, y, z, side)) return "whole";
    if (geometry.isInterior(-x, -y, -z, side === "primal" ? "dual" : "primal")) return [];
    const along = largest3(point) > 0 ? point : this.ownPart(shifted);
    if (largest3(along) === 0) return [];
    const ray = new Float64Array(3);
    unit3(ray, along[0], along[1], along[2]);
    return [ray];
  }

  /** s or z. The Jacobian's null vectors give z its direction to full precision, which s - v would not. */
  private ownPart(v: Vector3): Vector3 {
    this.geometry.project(this.projection, v);
    const { point, frame, slopes } = this.projection;
    if (this.side === "primal") return point.slice();
    const z = new Float64Array(3);
    for (let j = 0; j < 3; j++) {
      if (slopes[j] > 0) continue;
      const length = dot3(frame[j], v);
      for (let i = 0; i < 3; i++) z[i] -= length * frame[j][i];
    }
    return z;
  }
}
