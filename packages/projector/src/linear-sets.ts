import type { LinearProgram } from "@sdproj/central-path";
import { type ProjectResult, sparse } from "@sdproj/model";
import { flatten, requestedSides, type Side } from "./aim.js";
import { Analysis } from "./conic/analysis.js";
import { readFaces, width } from "./conic/faces.js";
import { Pipeline } from "./conic/pipeline.js";
import { projectSides } from "./conic/project-sides.js";
import type { Job } from "./job.js";
import { type Findings, measured, report } from "./report.js";
import { type SetShape, type Sets, UNKNOWN_SHAPE } from "./sets.js";
import { noteSteps } from "./steps.js";

/** A linear program's solution sets, found by the sparse conic core. */
export class LinearSets implements Sets {
  private readonly shapes: Record<Side, SetShape> = { primal: UNKNOWN_SHAPE, dual: UNKNOWN_SHAPE };

  private constructor(
    private readonly linear: LinearProgram,
    private readonly analysis: Analysis,
  ) {}

  /** Undefined where the core finds no optimum. With `needsShapes`, those are known before any target. */
  static async find(job: Job, linear: LinearProgram, needsShapes: boolean): Promise<LinearSets | undefined> {
    noteSteps(job.monitor, "sparse-core");
    const analysis = await Analysis.of(linear.toConic(), [], new Pipeline(job.backend, job.monitor));
    if (!analysis.first.optimum && !job.monitor.stopped) return undefined;
    const sets = new LinearSets(linear, analysis);
    // The core counts dimensions as it projects.
    if (needsShapes) await sets.project(job);
    return sets;
  }

  shape(side: Side): SetShape {
    return this.shapes[side];
  }

  async project(job: Job): Promise<ProjectResult> {
    const { problem, backend, options, monitor } = job;
    const [m, n] = [problem.b.length, this.linear.count];
    const [primal, dual] = [job.aim("primal"), job.aim("dual")];
    const toY = new sparse.Triplets();
    for (let k = 0; k < m; k++) toY.add(k, k, -1);
    const goal = {
      only: options.only,
      target: { x: primal.target, z: dual.target },
      weights: { x: primal.weight, z: dual.weight },
      dualMap: { matrix: toY.toColumns(m, m + n), rows: m },
    };
    const result = await projectSides(this.analysis, goal, new Pipeline(backend, monitor));
    const findings: Findings = {};
    for (const side of requestedSides(options)) {
      const { errorEstimate = null, dimension = null } = result[side] ?? {};
      if (dimension !== null) this.shapes[side] = { dimension, rank: this.rank(side, m) };
      findings[side] = { errorEstimate, ...this.shapes[side] };
    }
    const { X, y } = this.linear.toPoint(result);
    const point = measured(job, flatten(X), y);
    monitor.onIterate?.(structuredClone({ X: point.X, y: point.y, S: point.S }));
    return report(job, { point, findings });
  }

  release(): void {
    // The core keeps nothing in the backend's memory between calls.
  }

  /** How many entries of X, or of S, are positive somewhere in the set. Their rows follow the m equations. */
  private rank(side: Side, m: number): number | null {
    const { optimum } = this.analysis.first;
    if (!optimum) return null;
    const faces = readFaces(optimum, side, "smallest");
    return faces.reduce(
      (sum, { start, cone }) => sum + (start >= m && cone.kind === "nonnegative" ? width(cone) : 0),
      0,
    );
  }
}
