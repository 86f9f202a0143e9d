import { conicResult } from "@sdproj/central-path";
import { type ConicProblem, type ConicResult, type SparseColumns, sparse } from "@sdproj/model";
import { type FlatFaces, flatFaces } from "./flat-faces.js";
import { type Identified, identify, type Optimum } from "./identify.js";
import { pinnedByQuadratic } from "./pin-quadratic.js";
import type { Pipeline } from "./pipeline.js";
import { ReducedSet } from "./reduced-set.js";
import { relax } from "./relax.js";
import { dualSet, type OptimalSet, type PrimalSet, type Purpose, primalSet } from "./restrict.js";
import { verify } from "./verify.js";

/** What is known of a problem's optimal sets before any target: one solution for each objective in turn. */
export class Analysis {
  /** Facts that several calls need, such as the sets. */
  private readonly known = new Map<string, unknown>();
  private readonly dimensions: Partial<Record<"x" | "z", { view: SparseColumns; count: number | null }>> = {};

  private constructor(
    readonly problem: ConicProblem,
    /** The outcome for the problem's own objective, and for each priority that was reached. */
    readonly stages: readonly Identified[],
    private readonly backend: Pipeline["backend"],
  ) {}

  static async of(
    problem: ConicProblem,
    priorities: readonly Float64Array[],
    pipeline: Pipeline,
  ): Promise<Analysis> {
    const stages = [
      await identify(problem, pipeline, "solve", {
        finish: (run, interior) => relax(run, interior, pipeline),
      }),
    ];
    for (const cost of priorities) {
      const { optimum } = stages[stages.length - 1];
      if (!optimum) break;
      const { A, b, cones } = primalSet(
        optimum,
        "solving",
        pinnedByQuadratic(optimum.problem.P, pipeline.backend),
      );
      const q = new Float64Array(sparse.columnCount(A));
      q.set(cost);
      stages.push(await identify({ q, A, b, cones }, pipeline, "priority"));
    }
    return new Analysis(problem, stages, pipeline.backend);
  }

  get first(): Identified {
    return this.stages[0];
  }

  get last(): Identified {
    return this.stages[this.stages.length - 1];
  }

  /** The point that the stages reached. One that is stopped or unbounded leaves the point of the one before. */
  result({ backend, monitor }: Pipeline): ConicResult {
    const { problem, first, last, stages } = this;
    if (!first.optimum) return conicResult(problem, first.point, first.status, backend, monitor);
    const reached = last.optimum ? last : stages[stages.length - 2];
    const { point, error } = verify(first.optimum, reached.point.x.slice(0, problem.q.length), first.point.z);
    const isUnbounded = last.status === "dual_infeasible";
    const isFaulty = isUnbounded || last.status === "primal_infeasible" || !(error <= monitor.tolerance);
    const result = conicResult(problem, point, isFaulty ? "inaccurate" : last.status, backend, monitor);
    if (!isUnbounded) return result;
    return { ...result, message: `Priority ${stages.length - 1} is unbounded over the optimal solutions.` };
  }

  /** The relative error of all the faces on the way to the last set. */
  get faceError(): number {
    return this.stages.reduce((sum, { optimum }) => sum + (optimum?.faceError ?? Infinity), 0);
  }

  /** Its `lift` gives the last stage's variables, which begin with x. */
  primalSet(last: Optimum, purpose: Purpose): PrimalSet {
    return this.remember(`primal ${purpose}`, () =>
      primalSet(last, purpose, this.pinned(last), purpose === "solving" ? this.flatFaces(last).tangents : []),
    );
  }

  flatFaces(last: Optimum): FlatFaces {
    return this.remember("flat", () => flatFaces(last, this.pinned(last), this.backend));
  }

  pinned(last: Optimum): Uint8Array {
    return this.remember("pinned", () => pinnedByQuadratic(last.problem.P, this.backend));
  }

  /** Counts anew only if the view differs from the last one. */
  dimension(side: "x" | "z", view: SparseColumns, count: () => number | null): number | null {
    const last = this.dimensions[side];
    const isSame = (key: keyof SparseColumns) =>
      last?.view[key].length === view[key].length &&
      last.view[key].every((value, k) => value === view[key][k]);
    if (last && isSame("start") && isSame("index") && isSame("value")) return last.count;
    this.dimensions[side] = { view, count: count() };
    return this.dimensions[side].count;
  }

  dualSet(first: Optimum, purpose: Purpose): OptimalSet {
    return this.remember(`dual ${purpose}`, () => dualSet(first, purpose));
  }

  /** The same set, as the search for each target takes it. */
  reduced(side: "x" | "z", set: OptimalSet): ReducedSet {
    return this.remember(`reduced ${side}`, () => new ReducedSet(set));
  }

  private remember<T>(key: string, compute: () => T): T {
    if (!this.known.has(key)) this.known.set(key, compute());
    return this.known.get(key) as T;
  }
}
