import { polish, Residuals } from "@sdproj/central-path";
import { KktSystem, vector } from "@sdproj/kkt";
import { type ConicPoint, sparse } from "@sdproj/model";
import type { Pipeline } from "../pipeline.js";
import type { PulledProblem } from "./pulls.js";
import type { RegularizedRun } from "./regularized-run.js";
import { DAMPING, MOST_MAGNIFIED, ROUNDINGS } from "./tolerances.js";

/** A solution of the problem with a pull and no barrier. */
export interface PulledSolution {
  readonly point: ConicPoint;
  /** Changes of the pulled side, the largest of which estimates its error. */
  readonly errors: readonly Float64Array[];
  readonly isExact: boolean;
}

type Engine = Pick<RegularizedRun, "cones" | "kkt"> & { readonly problem: PulledProblem };

/**
 * Polishes a point into the solution with the pull t. Newton's method all but stops on a pull that is below its damping,
 * so the other side is then measured in smaller units, which strengthens the pull alike.
 */
export async function removeBarrier(
  run: RegularizedRun,
  t: number,
  from: ConicPoint,
  { backend, monitor }: Pipeline,
): Promise<PulledSolution | undefined> {
  if (monitor.stopped) return undefined;
  const { cones, pulls } = run;
  const { side, shape: pullShape, meanWeight } = pulls;
  const factor = Math.min(
    MOST_MAGNIFIED,
    2 ** Math.max(0, Math.round(Math.log2(DAMPING / (t * meanWeight)))),
  );
  const [ofX, ofZ] = side === "x" ? [1, factor] : [factor, 1];
  const problem = magnified(pulls.at(t, 0), ofX, ofZ);
  const isSame = factor === 1 || problem.P.index.length === 0;
  const { P, A, b } = problem;
  const kkt = isSame ? run.kkt : new KktSystem({ P, A, b, pullShape }, cones, backend);
  const inUnits = ({ x, s, z }: ConicPoint, power: number): ConicPoint => ({
    x: multiple(x, ofX ** power),
    s: multiple(s, ofX ** power),
    z: multiple(z, ofZ ** power),
  });
  try {
    kkt.setPulls(problem.pulls.x, problem.pulls.z);
    const engine = { problem, cones, kkt };
    const found = await polish(engine, inUnits(from, 1), monitor, { backend });
    if (!found || monitor.stopped) return undefined;
    return {
      point: inUnits(found.point, -1),
      errors: [found.step[side], ...responses(engine, found.point, side)],
      isExact: found.isExact,
    };
  } finally {
    if (!isSame) kkt.release();
  }
}

/** The problem whose solution has x and s, and z, so many times as large. */
function magnified(problem: PulledProblem, ofX: number, ofZ: number): PulledProblem {
  const { P, q, b, pulls, floors } = problem;
  return Object.assign(Object.create(problem), {
    P: sparse.scaled(
      P,
      q.map(() => ofZ / ofX),
    ),
    q: multiple(q, ofZ),
    b: multiple(b, ofX),
    pulls: { x: multiple(pulls.x, ofZ / ofX), z: multiple(pulls.z, ofX / ofZ) },
    // The polish rounds s and z together, so both kinds of residual are rounded at the larger size.
    floors: { columns: multiple(floors.columns, ofX * ofZ), rows: multiple(floors.rows, ofX * ofZ) },
  });
}

function multiple(v: Float64Array, factor: number): Float64Array {
  return vector.combine(new Float64Array(v.length), factor, v, 0, v);
}

/** How far a side moves for the residuals that are left, and for some roundings of their terms. */
function responses({ problem, cones, kkt }: Engine, point: ConicPoint, side: "x" | "z"): Float64Array[] {
  const residuals = new Residuals(problem);
  residuals.update({ ...point, tau: 1, kappa: 0 });
  const v = vector.combine(point.s.slice(), 1, point.s, -1, point.z);
  for (const cone of cones) cone.project(v.slice(), v, DAMPING);
  kkt.factor(DAMPING, 0);
  const terms = { x: residuals.columnTerms, z: residuals.rowTerms };
  return Array.from({ length: 1 + ROUNDINGS }, (_, k) => {
    for (const key of ["x", "z"] as const) {
      problem.pulls[key].forEach((pull, i) => {
        const residual =
          k === 0 ? residuals[key][i] : (Number.EPSILON / 2) * Math.sin(k * (i * i + 1)) * terms[key][i];
        // The damping would hide how little a pull below it holds.
        kkt.rhs[key][i] = residual * (pull ? 1 + DAMPING / pull : 1);
      });
    }
    kkt.solve(Infinity);
    return kkt.solution[side].slice();
  });
}
