import { createCones } from "@sdproj/cones";
import type { Monitor } from "@sdproj/ipm";
import { KktSystem } from "@sdproj/kkt";
import type { Backend } from "@sdproj/linalg";
import type { ConicPoint, ConicProblem } from "@sdproj/model";
import { createIterate } from "../iterate.js";
import type { RunOutcome } from "../run-to-end.js";
import { ScaledProblem } from "../scaling/scaled-problem.js";
import { type PolishOptions, polish } from "./polish.js";

interface DirectOptions extends Pick<PolishOptions, "uncertainty"> {
  /** Each row gives way by this many times its multiplier. All is in the original units. */
  readonly softness?: Float64Array;
}

/**
 * Newton's method alone, from a point that is nearly a solution, or without one from inside all the cones, which
 * succeeds where the equations by themselves decide.
 */
export async function solveDirectly(
  original: ConicProblem,
  backend: Backend,
  monitor: Monitor,
  start?: ConicPoint,
  { uncertainty, softness }: DirectOptions = {},
): Promise<RunOutcome | undefined> {
  const problem = monitor.time("scaling", () => new ScaledProblem(original, undefined, backend));
  const cones = createCones(problem.cones, backend);
  const kkt = monitor.time("ordering", () => new KktSystem(problem, cones, backend));
  try {
    if (softness) {
      const { rows, costs } = problem.scaling;
      const pulls = {
        x: new Float64Array(problem.q.length),
        z: softness.map((give, i) => (give * rows[i] ** 2) / costs.rows[i]),
      };
      Object.assign(problem, { pulls });
      kkt.setPulls(pulls.x, pulls.z);
    }
    const from = createIterate(problem.q.length, problem.b.length);
    for (const cone of cones) cone.center(from.s, from.z);
    from.z.fill(0);
    const polished = await monitor.time("polish", () =>
      polish({ problem, cones, kkt }, start ? problem.scale(start) : from, monitor, {
        backend,
        uncertainty,
        isSoft: Boolean(softness),
      }),
    );
    if (!polished?.isExact) return undefined;
    return {
      problem,
      cones,
      status: "optimal",
      point: problem.unscale(polished.point),
      error: polished.fullError,
      polished,
    };
  } finally {
    kkt.release();
  }
}
