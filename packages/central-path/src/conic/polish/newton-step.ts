import type { Cone } from "@sdproj/cones";
import { type KktSystem, vector } from "@sdproj/kkt";
import { type ConicPoint, sparse } from "@sdproj/model";
import { addPulls, type Residuals } from "../residuals.js";
import type { ScaledProblem } from "../scaling/scaled-problem.js";
import {
  DAMPING,
  KRYLOV_GAIN,
  LEAST_COSINE,
  LEAST_IMAGE,
  MOST_KRYLOV_STEPS,
  ROUNDING,
} from "../tolerances.js";

/** A problem with its cones and its Newton system. */
export interface Engine {
  readonly problem: ScaledProblem;
  readonly cones: readonly Cone[];
  readonly kkt: KktSystem;
}

/** A change of x, s and z, one after another, and the change of the weighted residuals that it makes. */
interface Direction {
  readonly step: Float64Array;
  readonly image: Float64Array;
}

/**
 * The semismooth Newton step, from the factor of the damped system. Damping leaves the small singular values behind,
 * so the generalized conjugate residual method finishes the solve, weighing each residual by its own terms.
 */
export function newtonStep(engine: Engine, residuals: Residuals): ConicPoint {
  const { floors, q, b } = engine.problem;
  const [n, m] = [q.length, b.length];
  const [terms, left] = [new Float64Array(n + m), new Float64Array(n + m)];
  for (let j = 0; j < n; j++) terms[j] = residuals.columnTerms[j] + floors.columns[j];
  for (let i = 0; i < m; i++) terms[n + i] = residuals.rowTerms[i] + floors.rows[i];
  left.set(residuals.x);
  left.set(residuals.z, n);
  for (let k = 0; k < left.length; k++) left[k] /= -terms[k];
  const aim = Math.max(ROUNDING, KRYLOV_GAIN * vector.maxNorm(left));

  const { step: total, image: first } = dampedStep(engine, left, terms);
  vector.combine(left, 1, left, -1, first);
  const earlier: Direction[] = [];
  while (earlier.length < MOST_KRYLOV_STEPS && vector.maxNorm(left) > aim) {
    const { step, image } = dampedStep(engine, left, terms);
    for (const other of earlier) {
      const share = vector.dot(image, other.image);
      vector.combine(image, 1, image, -share, other.image);
      vector.combine(step, 1, step, -share, other.step);
    }
    const [size, before] = [Math.sqrt(vector.dot(image, image)), Math.sqrt(vector.dot(left, left))];
    if (!(size > LEAST_IMAGE * before)) break;
    earlier.push({
      step: vector.combine(step, 1 / size, step, 0, step),
      image: vector.combine(image, 1 / size, image, 0, image),
    });
    const length = vector.dot(left, image);
    // What cannot be removed is rounding, and chasing it would move the point far along the optimal set.
    if (Math.abs(length) < LEAST_COSINE * before) break;
    vector.combine(total, 1, total, length, step);
    vector.combine(left, 1, left, -length, image);
  }
  return { x: total.subarray(0, n), s: total.subarray(n, n + m), z: total.subarray(n + m) };
}

function dampedStep({ problem, cones, kkt }: Engine, rhs: Float64Array, terms: Float64Array): Direction {
  const { P, A, q, b } = problem;
  const [n, m] = [q.length, b.length];
  for (let j = 0; j < n; j++) kkt.rhs.x[j] = rhs[j] * terms[j];
  for (let i = 0; i < m; i++) kkt.rhs.z[i] = rhs[n + i] * terms[n + i];
  kkt.solve(Infinity);
  const step = new Float64Array(n + 2 * m);
  const [x, s, z] = [step.subarray(0, n), step.subarray(n, n + m), step.subarray(n + m)];
  x.set(kkt.solution.x);
  for (const cone of cones) cone.multiply(s, kkt.solution.z);
  for (let i = 0; i < m; i++) {
    // The damped system has ds = (J + d) dv / (1 + 2d), where the true one has J dv.
    const [ds, dz] = [-s[i], kkt.solution.z[i]];
    s[i] = ds + DAMPING * (ds + dz);
    z[i] = dz + DAMPING * (ds + dz);
  }
  const image = new Float64Array(n + m);
  sparse.addTransposedProduct(sparse.addTransposedProduct(image, P, x), A, z);
  image.set(s, n);
  sparse.addProduct(image.subarray(n), A, x);
  addPulls({ x: image, z: image.subarray(n) }, problem, { x, z });
  for (let k = 0; k < image.length; k++) image[k] /= terms[k];
  return { step, image };
}
