import {
  BlockSpace,
  estimateMemory,
  Monitor,
  measure,
  presolve,
  requireMemory,
  SparseMap,
  scatter,
  verifyCertificate,
  worstError,
  zeroMatrix,
} from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import {
  type Certificate,
  type Point,
  type Problem,
  type SolveOptions,
  type SolveResult,
  type Status,
  validateOptions,
  validateProblem,
} from "@sdproj/model";
import { largestError } from "./measures.js";
import { CentralPathRun } from "./run.js";

const DEFAULT_MAX_ITERATIONS = 200;

export async function solve(
  problem: Problem,
  backend: Backend,
  options: SolveOptions = {},
): Promise<SolveResult> {
  validateOptions(options);
  const monitor = new Monitor(options, DEFAULT_MAX_ITERATIONS);
  validateProblem(problem);
  return solveWith(problem, backend, monitor);
}

export async function solveWith(problem: Problem, backend: Backend, monitor: Monitor): Promise<SolveResult> {
  requireMemory(backend, estimateMemory(problem));
  const finish = (status: Status, message: string, point: Point, certificate?: Certificate): SolveResult => ({
    status,
    message,
    ...point,
    ...measure(problem, point, backend),
    iterations: monitor.iterations,
    seconds: monitor.seconds,
    timings: monitor.timings,
    backend: backend.name,
    ...(certificate && { certificate }),
  });
  const zero = () => ({
    X: zeroMatrix(problem.blocks),
    y: new Float64Array(problem.b.length),
    S: zeroMatrix(problem.blocks),
  });
  const reduced = monitor.time("presolve", () => presolve(problem, backend));
  if (reduced.kind === "infeasible")
    return finish(reduced.status, reduced.message, zero(), reduced.certificate);
  const judge = (point: Point) => {
    const result = finish("optimal", "Solved.", reduced.restore(point));
    return worstError(result.dimacs) <= monitor.tolerance
      ? result
      : {
          ...result,
          status: monitor.stopped ?? ("inaccurate" as Status),
          message: "The tolerance was not reached.",
        };
  };
  if (reduced.solution) return judge(reduced.solution);
  const arena = backend.arena();
  try {
    const space = new BlockSpace(reduced.problem.blocks, backend, arena);
    const C = space.zeros();
    scatter(space, C, reduced.problem.C);
    const map = monitor.time("setup", () => new SparseMap(space, reduced.problem));
    const run = new CentralPathRun(map, C, reduced.problem.b, {
      objectiveScale: reduced.objectiveScale,
      timer: monitor,
    });
    const copy = (): Point => ({
      X: space.unpack(run.point.X),
      y: run.point.y.slice(),
      S: space.unpack(run.point.S),
    });
    let best = copy();
    let least = Infinity;
    let idle = 0;
    while (!monitor.stopped && idle < 10 && run.step()) {
      const error = largestError(run.measures);
      idle = error < 0.9 * least || error > 1e-2 ? 0 : idle + 1;
      if (error < least) [best, least] = [copy(), error];
      monitor.options.onIterate?.(reduced.restore(copy()));
      await monitor.tick({ phase: "solve", ...run.measures });
      if (error < monitor.tolerance / 5) {
        const result = judge(copy());
        if (result.status === "optimal") return result;
      }
      const { objective, dualObjective } = run.measures;
      const ray: Certificate | undefined =
        dualObjective > 1e8
          ? { kind: "dual_ray", y: run.point.y.slice() }
          : objective < -1e8
            ? { kind: "primal_ray", X: space.unpack(run.point.X) }
            : undefined;
      const certificate = ray && reduced.liftCertificate(ray);
      if (certificate && verifyCertificate(problem, certificate, backend, 1e-8).valid) {
        return finish(
          ray.kind === "dual_ray" ? "primal_infeasible" : "dual_infeasible",
          "Infeasible.",
          zero(),
          certificate,
        );
      }
    }
    return judge(best);
  } finally {
    arena.release();
  }
}
