import type { Face } from "@sdproj/cones";
import { vector } from "@sdproj/kkt";
import { type ConeSpec, type ConicProblem, type SparseColumns, sparse } from "@sdproj/model";
import { basisOf, offFaces, pushCone, readFaces, width } from "./faces.js";
import type { Optimum } from "./identify.js";
import { CANCELLED } from "./tolerances.js";

/** One side's optimal set, as the constraints of a problem of its own. Its equations come first. */
export interface OptimalSet extends Pick<ConicProblem, "A" | "b" | "cones"> {
  readonly equations: number;
  /** Takes the set's variables to x, or to z. */
  readonly lift: SparseColumns;
  /** The variables from this one on are coordinates in faces. */
  readonly firstCoordinate: number;
  /** For solving, the change of b that one more Newton step on the first solution would amount to. */
  readonly uncertainty: Float64Array;
  /** The largest entry of each row of Px = Px*, and zero for the other rows. */
  readonly curvature?: Float64Array;
}

export interface PrimalSet extends OptimalSet {
  /** The set's row for each row of the problem. */
  readonly rowOf: Int32Array;
  /** The set's equation for each variable that P touches, or -1, and whether it is x = x* rather than Px = Px*. */
  readonly quadraticRowOf: Int32Array;
  readonly isPinned: Uint8Array;
}

/**
 * For solving, a set is stated in the original units with the exposed faces. For counting, it is stated in the scaled
 * units with the smallest faces, and its equations are those of its affine hull.
 */
export type Purpose = "solving" | "counting";

function dataFor(optimum: Optimum, purpose: Purpose) {
  const { problem, anchor } = optimum;
  const point = { ...optimum.point, x: anchor.x };
  if (purpose === "counting") return { P: problem.P, q: problem.q, A: problem.A, b: problem.b, point };
  const step = optimum.step && anchor.step && problem.unscale({ ...optimum.step, x: anchor.step });
  const { P, q, A, b } = problem.original;
  return { P: P ? sparse.mirrored(P) : problem.P, q, A, b, point: problem.unscale(point), step };
}

/** Ax + s = b with s in its faces, and Px = Px*. A proper face E u of a cone adds the variables u after x. */
export function primalSet(
  optimum: Optimum,
  purpose: Purpose,
  isPinned: Uint8Array,
  tangents: readonly Face[] = [],
): PrimalSet {
  const { P, A, b, point, step } = dataFor(optimum, purpose);
  const [n, m] = [point.x.length, b.length];
  const faces = readFaces(optimum, "primal", purpose === "solving" ? "exposed" : "smallest").concat(tangents);
  const rowOf = new Int32Array(m);
  for (const { start, length, basis } of faces) if (!basis) rowOf.fill(-1, start, start + length);
  let rows = 0;
  for (let i = 0; i < m; i++) if (rowOf[i] === 0) rowOf[i] = rows++;

  const entries = new sparse.Triplets(A.index.length + P.index.length + m);
  // No face has more coordinates than rows.
  const [rhs, uncertainty, curvature] = [0, 1, 2].map(() => new Float64Array(n + 2 * m));
  const quadraticRowOf = new Int32Array(n).fill(-1);
  for (let j = 0; j < n; j++) {
    if (P.start[j] === P.start[j + 1]) continue;
    let size = 0;
    for (let p = P.start[j]; p < P.start[j + 1]; p++) size = Math.max(size, Math.abs(P.value[p]));
    for (let p = P.start[j]; p < P.start[j + 1]; p++) {
      const coefficient = isPinned[j]
        ? Number(P.index[p] === j)
        : P.value[p] / (purpose === "counting" ? size : 1);
      entries.add(rows, P.index[p], coefficient);
      rhs[rows] += coefficient * point.x[P.index[p]];
      if (step) uncertainty[rows] += coefficient * step.x[P.index[p]];
    }
    if (!isPinned[j]) curvature[rows] = size;
    quadraticRowOf[j] = rows++;
  }

  const equations = rows;
  const cones: ConeSpec[] = [{ kind: "zero", size: equations }];
  let columns = n;
  for (const { start, length, basis, cone } of faces) {
    for (let k = 0, count = width(cone); k < count; k++) {
      if (!basis) rowOf[start + k] = rows++;
      else {
        for (let i = 0; i < length; i++) {
          const entry = basis[k * length + i];
          if (purpose === "solving" || Math.abs(entry) > CANCELLED)
            entries.add(rowOf[start + i], columns, entry);
        }
        if (cone.kind !== "free") entries.add(rows++, columns, -1);
        columns++;
      }
    }
    if (cone.kind !== "free") pushCone(cones, cone);
  }
  for (let j = 0; j < n; j++)
    for (let p = A.start[j]; p < A.start[j + 1]; p++) entries.add(rowOf[A.index[p]], j, A.value[p]);
  // With inexact faces, only a set that is moved onto the point is sure to have any.
  const consistent = optimum.isExact ? b : sparse.addProduct(point.s.slice(), A, point.x);
  for (let i = 0; i < m; i++) rhs[rowOf[i]] = consistent[i];
  if (step) {
    const turn = offFaces(faces, step.s);
    for (let i = 0; i < m; i++) uncertainty[rowOf[i]] = -turn[i];
  }

  const identity = sparse.diagonal(new Float64Array(n).fill(1));
  const lift = { ...identity, start: new Int32Array(columns + 1).fill(n) };
  lift.start.set(identity.start);
  return {
    A: entries.toColumns(rows, columns),
    b: rhs.slice(0, rows),
    uncertainty: uncertainty.slice(0, rows),
    curvature: curvature.slice(0, rows),
    cones,
    equations,
    firstCoordinate: n,
    lift,
    rowOf,
    quadraticRowOf,
    isPinned,
  };
}

/** z = F w with w in its faces' cones, and A'z = -(q + Px*). */
export function dualSet(optimum: Optimum, purpose: Purpose): OptimalSet {
  const { P, q, A, b, point, step } = dataFor(optimum, purpose);
  const n = q.length;
  const faces = readFaces(optimum, "dual", purpose === "solving" ? "exposed" : "smallest");
  const basis = basisOf(faces, b.length);
  const entries = new sparse.Triplets();
  entries.addMatrix(productWithoutRounding(sparse.transpose(A, b.length), n, basis), 0, 0);
  const cones: ConeSpec[] = [{ kind: "zero", size: n }];
  let [rows, columns] = [n, 0];
  for (const { cone } of faces) {
    if (cone.kind === "free") columns += cone.size;
    else {
      for (let k = 0; k < width(cone); k++) entries.add(rows++, columns++, -1);
      pushCone(cones, cone);
    }
  }
  const rhs = new Float64Array(rows);
  // At the optimum -(q + Px) is A'z. The sum with the smaller terms has less rounding to make the equations clash.
  const terms = (M: SparseColumns, v: Float64Array) =>
    vector.maxNorm(sparse.addTransposedProduct(new Float64Array(n), sparse.absolute(M), vector.absolute(v)));
  if (optimum.isExact && terms(P, point.x) <= terms(A, point.z))
    rhs.set(sparse.addProduct(q.slice(), P, point.x).map((entry) => -entry));
  else sparse.addTransposedProduct(rhs, A, point.z);
  const uncertainty = new Float64Array(rows);
  if (step)
    sparse.addTransposedProduct(sparse.addProduct(uncertainty, P, step.x), A, offFaces(faces, step.z));
  const set = { A: entries.toColumns(rows, columns), b: rhs, cones, equations: n };
  return { ...set, uncertainty, firstCoordinate: 0, lift: basis };
}

/** A B with zeros where the terms cancel, since scaling would make an equation out of what rounding leaves. */
function productWithoutRounding(A: SparseColumns, rowCount: number, B: SparseColumns): SparseColumns {
  const product = sparse.product(A, rowCount, B);
  const terms = sparse.product(sparse.absolute(A), rowCount, { ...B, value: B.value.map(() => 1) });
  for (let j = 0; j + 1 < product.start.length; j++) {
    for (let p = product.start[j], at = terms.start[j]; p < product.start[j + 1]; p++) {
      while (terms.index[at] < product.index[p]) at++;
      if (Math.abs(product.value[p]) <= CANCELLED * terms.value[at]) product.value[p] = 0;
    }
  }
  return product;
}
