import {
  BlockSpace,
  dot,
  ErrorScales,
  estimateMemory,
  type Iterate,
  type Monitor,
  norm,
  requireMemory,
  type StopReason,
} from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import { ESTIMATE_ALLOWANCE, type Point, type Problem, type ProjectOptions } from "@sdproj/model";
import { toPoint } from "../follow/path.js";
import { isTimeUp } from "../time-up.js";
import { Algorithm } from "./algorithm.js";
import { Drift } from "./drift.js";
import { Equations } from "./equations.js";

/** The error falls about as 1 / iterations, so no limit is enough. This one gives two or three digits. */
export const LIN_MAX_ITERATIONS = 5000;
/** The block matrices that a run holds, besides one for each row. */
const MATRICES = 26;

export interface LinResult {
  readonly point: Point;
  /** Null where the run was too short to tell. */
  readonly errorEstimate: { readonly primal: number | null; readonly dual: number | null };
  /** Undefined when the tolerance was met. */
  readonly stopped: StopReason | "stalled" | undefined;
}

/** Runs the published algorithm on the problem as it is given: presolve would change its iterates. */
export async function runLin(
  problem: Problem,
  backend: Backend,
  options: ProjectOptions,
  monitor: Monitor,
): Promise<LinResult> {
  const { p = 0.5, beta = 0.9, delta = 0.1, theta = 0.8 } = options.lin ?? {};
  requireMemory(backend, estimateMemory(problem, MATRICES + problem.b.length));
  const arena = backend.arena();
  try {
    const equations = new Equations(new BlockSpace(problem.blocks, backend, arena), problem, options, p);
    const algorithm = new Algorithm(equations, { p, beta, delta, theta });
    // The pull biases the path by mu^p and the barrier by mu^(1-p), or by their roots on a degenerate problem.
    const rate = Math.min(p, 1 - p) / 2;
    const primal = new Drift(equations.matrixEquation.weight, rate);
    const dual = new Drift(equations.vectorEquation.weight, rate);
    let errorEstimate: LinResult["errorEstimate"] = { primal: null, dual: null };
    const finish = (stopped: LinResult["stopped"]): LinResult => ({
      point: toPoint(equations.space, algorithm.point),
      errorEstimate,
      stopped,
    });

    const isLate = (): boolean => isTimeUp(monitor, problem);
    while (!monitor.stopped) {
      if (!monitor.time("lin", () => algorithm.step(isLate))) return finish(monitor.stopped ?? "stalled");
      const { point, mu } = algorithm;
      const measures = measuresAt(equations, point);
      const worst = Math.max(...Object.values(measures));
      // A point that a strong pull holds near a distant target hardly drifts, but its residuals give it away.
      const estimate = (drift: number | null): number | null =>
        drift === null ? null : Math.max(drift, worst);
      errorEstimate = {
        primal: estimate(primal.observe(point.X, mu)),
        dual: estimate(dual.observe(point.y, mu)),
      };
      options.onIterate?.(toPoint(equations.space, point));
      await monitor.tick({ phase: "lin", mu, ...measures });

      const estimates = options.only ? [errorEstimate[options.only]] : Object.values(errorEstimate);
      const errors = estimates.map((error) => (error ?? Infinity) / ESTIMATE_ALLOWANCE);
      if (Math.max(worst, ...errors) <= monitor.tolerance) return finish(undefined);
    }
    return finish(monitor.stopped);
  } finally {
    arena.release();
  }
}

/** The DIMACS errors of the point last evaluated. */
function measuresAt(
  { C, b, matrixEquation, vectorEquation }: Equations,
  { X, y, S }: Iterate,
): Record<"primalInfeasibility" | "dualInfeasibility" | "gap", number> {
  return ErrorScales.of(C, b).relative({
    primal: norm(vectorEquation.plain),
    dual: norm(matrixEquation.plain),
    objective: dot(C, X),
    dualObjective: dot(b, y),
    complementarity: dot(X, S),
  });
}
