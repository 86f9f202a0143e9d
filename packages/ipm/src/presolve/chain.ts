import type { BlockMatrix, Certificate, Point, Problem, ReductionStep } from "@sdproj/model";
import { objectiveAt } from "../block-matrix.js";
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

  get slackScale(): number {
    return this.latestFirst.reduce((product, { slackScale = 1 }) => product * slackScale, 1);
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
      const fall = -objectiveAt(this.original, X);
      return { kind: "primal_ray", X: X.map((block) => block.map((value) => value / fall)) };
    }
    const steps = certificate.kind === "reduction" ? certificate.steps : [toStep(certificate.y)];
    return toCertificate(this.liftSteps(steps), this.original);
  }

  /** A proof for the latest problem, in the original's rows and after the steps that reduced its face. */
  private liftSteps(latest: ReductionStep[]): ReductionStep[] {
    let steps = latest;
    for (const { problem, liftDual, face } of this.latestFirst) {
      if (liftDual) steps = steps.map((step) => toStep(liftDual(toMultipliers(step, problem.b.length))));
      if (face) steps = [...face.steps, ...steps];
    }
    return steps;
  }
}

/** Scales the last step to b'y = 1. By itself, that is a ray. */
function toCertificate(steps: ReductionStep[], { b }: Problem): Certificate {
  const last = toMultipliers(steps[steps.length - 1], b.length);
  const gain = dot(b, last);
  const y = last.map((value) => value / gain);
  return steps.length === 1
    ? { kind: "dual_ray", y }
    : { kind: "reduction", steps: steps.with(-1, toStep(y)) };
}
