import { type Geometry, ROOT_COLUMNS } from "./geometry.js";
import { cross3, dot3, set3, type Vector3 } from "./vector3.js";

/** Nearer than this to the central path, the second secant equation repeats the first to half the digits. */
const CENTRAL = Math.sqrt(Number.EPSILON);
/** The rounding of an inner product of shadows, relative to its terms. */
const ROUNDING = 16 * Number.EPSILON;

/**
 * The scaling of one cone at a time, as a 3 x 3 matrix C with H = C C'. H has a condition number near 1 / mu^2,
 * so every step works on factors.
 */
export class Scaling {
  /** Column-major. */
  readonly C = new Float64Array(9);
  /** The Cholesky factor of hess f*(z), column-major. */
  private readonly L = new Float64Array(9);
  private readonly root = new Float64Array(3 * ROOT_COLUMNS);
  private readonly ds: Vector3 = new Float64Array(3);
  private readonly dz: Vector3 = new Float64Array(3);
  private readonly axis: Vector3 = new Float64Array(3);

  constructor(private readonly geometry: Geometry) {}

  /** Factors hess f*(z), by Gram-Schmidt on the rows of its root. The other methods are about this z. */
  factor(z: Vector3): void {
    const { root: B, L } = this;
    for (let i = 0; i < B.length; i++) B[i] = 0;
    this.geometry.hessianRoot(B, z);
    for (let j = 0; j < 3; j++) {
      let square = 0;
      for (let i = j; i < 3; i++) {
        let product = 0;
        for (let c = 0; c < ROOT_COLUMNS; c++) product += B[ROOT_COLUMNS * i + c] * B[ROOT_COLUMNS * j + c];
        if (i === j) square = product;
        L[3 * j + i] = product / Math.sqrt(square);
        if (i === j) continue;
        const share = product / square;
        for (let c = 0; c < ROOT_COLUMNS; c++) B[ROOT_COLUMNS * i + c] -= share * B[ROOT_COLUMNS * j + c];
      }
    }
  }

  /** v = hess f*(z)^-1 v. */
  solve(v: Vector3): void {
    const { L } = this;
    this.forward(v);
    v[2] /= L[8];
    v[1] = (v[1] - L[5] * v[2]) / L[4];
    v[0] = (v[0] - L[1] * v[1] - L[2] * v[2]) / L[0];
  }

  /** H = mu hess f*(z). */
  dual(mu: number): void {
    const root = Math.sqrt(mu);
    for (let i = 0; i < 9; i++) this.C[i] = root * this.L[i];
  }

  /**
   * Dahl and Andersen's scaling: the BFGS update of mu hess f*(z) that takes z to s, and the shadow of s to the
   * shadow of z. Near the central path, where the second equation is ill-defined, it meets the first alone.
   */
  primalDual(s: Vector3, z: Vector3): void {
    const { C, L, ds, dz, axis } = this;
    const terms = Math.abs(s[0] * z[0]) + Math.abs(s[1] * z[1]) + Math.abs(s[2] * z[2]);
    const gap = Math.max(dot3(s, z), Number.EPSILON * terms);
    const mu = gap / 3;
    this.geometry.dualShadow(ds, z);
    this.geometry.primalShadow(dz, s);
    for (let i = 0; i < 3; i++) {
      ds[i] = s[i] - mu * ds[i];
      dz[i] = z[i] - mu * dz[i];
    }
    const offCenter = dot3(ds, dz);
    if (offCenter > CENTRAL * gap + ROUNDING * terms) {
      cross3(axis, z, dz);
      for (let i = 0; i < 3; i++) {
        C[i] = s[i] / Math.sqrt(gap);
        C[3 + i] = ds[i] / Math.sqrt(offCenter);
        C[6 + i] = axis[i];
      }
      // What the update leaves of the Hessian M is a a' / (a' M^-1 a), with a orthogonal to z and dz.
      this.forward(axis);
      const length = Math.sqrt(mu / dot3(axis, axis));
      for (let i = 6; i < 9; i++) C[i] *= length;
      return;
    }
    // C = sqrt(mu) L + ds q' / sqrt(3 mu), where q = L'z / sqrt(3) is a unit vector.
    set3(axis, L[0] * z[0] + L[1] * z[1] + L[2] * z[2], L[4] * z[1] + L[5] * z[2], L[8] * z[2]);
    this.dual(mu);
    const share = 1 / (3 * Math.sqrt(mu));
    for (let j = 0; j < 3; j++) for (let i = 0; i < 3; i++) C[3 * j + i] += share * ds[i] * axis[j];
  }

  private forward(v: Vector3): void {
    const { L } = this;
    v[0] /= L[0];
    v[1] = (v[1] - L[1] * v[0]) / L[4];
    v[2] = (v[2] - L[2] * v[0] - L[5] * v[1]) / L[8];
  }
}
