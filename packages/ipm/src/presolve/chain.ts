import type { BlockMatrix, Certificate, Point, Problem, ReductionStep } from "@sdproj/model";
import { dot } from "../vector.js";
import { type Lifts, type Rewrite, toMultipliers, toStep } from "./rule.js";

/** The rewrites made so far, undone from the latest to the first. */
export class Chain implements Lifts {
  private readonly latestFirst: Rewrite[] = [];

  constructor(private readonly original: Problem) {}

  push(rewrite: Rewrite): void {
    this.latestFirst.unshift(rewrite);
  }

  get problem(): Problem {
    return this.latestFirst[0]?.problem ?? this.original;
  }

  get faceReduced(): boolean {
    return this.latestFirst.some(({ face }) => face !== undefined);
  }

  get objectiveScale(): number {
    return this.latestFirst.reduce((product, { objectiveScale = 1 }) => product * objectiveScale, 1);
  }

  liftPrimal(X: BlockMatrix): BlockMatrix {
    return this.latestFirst.reduce((M, { liftPrimal }) => liftPrimal?.(M) ?? M, X);
  }

  liftDual(y: Float64Array): Float64Array {
    return this.latestFirst.reduce((v, { liftDual }) => liftDual?.(v) ?? v, y);
  }

  liftSlack(S: BlockMatrix): BlockMatrix {
    return this.latestFirst.reduce((M, { liftSlack }) => liftSlack?.(M) ?? M, S);
  }

  restore(point: Point): Point {
    return this.latestFirst.reduce(
      ({ X, y, S }, { face, liftPrimal, liftDual, liftSlack }) =>
        face?.restore({ X, y, S }) ?? {
          X: liftPrimal?.(X) ?? X,
          y: liftDual?.(y) ?? y,
          S: liftSlack?.(S) ?? S,
        },
      point,
    );
  }

  liftCertificate(certificate: Certificate): Certificate {
    if (certificate.kind === "primal_ray") {
      const X = this.liftPrimal(certificate.X);
      const fall = -objectiveOf(this.original, X);
      return { kind: "primal_ray", X: X.map((block) => block.map((value) => value / fall)) };
    }
    let steps: ReductionStep[] =
      certificate.kind === "reduction" ? certificate.steps : [toStep(certificate.y)];
    for (const { problem, liftDual, face } of this.latestFirst) {
      if (liftDual) steps = steps.map((step) => toStep(liftDual(toMultipliers(step, problem.b.length))));
      if (face) steps = [...face.steps, ...steps];
    }
    const { b } = this.original;
    const last = toMultipliers(steps[steps.length - 1], b.length);
    const gain = dot(b, last);
    const y = last.map((value) => value / gain);
    return steps.length === 1
      ? { kind: "dual_ray", y }
      : { kind: "reduction", steps: steps.with(-1, toStep(y)) };
  }
}

function objectiveOf({ blocks, C }: Problem, X: BlockMatrix): number {
  return C.value.reduce((sum, value, e) => {
    const { kind, size } = blocks[C.block[e]];
    const entry = X[C.block[e]][C.row[e] + (kind === "psd" ? C.col[e] * size : 0)];
    return sum + (C.row[e] === C.col[e] ? 1 : 2) * value * entry;
  }, 0);
}
