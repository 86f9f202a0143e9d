import { type BlockSpace, type ReducedProblem, verifyCertificate } from "@sdproj/ipm";
import type { Certificate, Problem } from "@sdproj/model";
import type { Run } from "./run.js";

export interface Refutation {
  readonly status: "primal_infeasible" | "dual_infeasible";
  readonly message: string;
  readonly certificate: Certificate;
}

/** A ray this exact ends a run at once. No problem with a solution in reach of doubles has one. */
const EXACT_RAY = 1e-12;
/** A run that finds no solution settles for this, which is ten times better than a check asks by default. */
const ACCEPTABLE_RAY = 1e-8;
/** On data of unit size, an objective is first tried as a ray at this size, and again at each tenfold. */
const FIRST_TRY = 1e3;
/** A bounded objective grows with the order, as a trace does, and a try on a large block costs many iterations. */
const FIRST_TRY_BY_ORDER = 20;

export const REFUTATIONS = {
  primal_infeasible:
    "No X is feasible: the certificate is a combination of the constraints that no X can meet.",
  dual_infeasible:
    "No y is feasible: the certificate is a direction along which the objective improves without limit, " +
    "so the problem is unbounded if any X is feasible.",
};

/** Watches a run whose objective runs away, for an iterate that proves the original problem infeasible. */
export class RayWatch {
  /** The latest proof that was acceptable, if not exact. */
  refutation: Refutation | undefined;
  exact = false;
  private nextTry = FIRST_TRY;

  constructor(
    private readonly problem: Problem,
    private readonly reduced: ReducedProblem,
    private readonly space: BlockSpace,
  ) {}

  inspect({ measures, point, interior }: Run): void {
    const rise = interior.primal ? 0 : measures.dualObjective / (1 + measures.dualInfeasibility);
    const fall = interior.dual ? 0 : -measures.objective / (1 + measures.primalInfeasibility);
    if (!(Math.max(rise, fall) > Math.max(this.nextTry, FIRST_TRY_BY_ORDER * this.space.order))) return;
    this.nextTry = 10 * Math.max(rise, fall);
    if (rise > FIRST_TRY) this.test("primal_infeasible", { kind: "dual_ray", y: new Float64Array(point.y) });
    if (fall > FIRST_TRY && !this.exact) {
      this.test("dual_infeasible", { kind: "primal_ray", X: this.space.unpack(point.X) });
    }
  }

  private test(status: Refutation["status"], ray: Certificate): void {
    const certificate = this.reduced.liftCertificate(ray);
    const holds = (tolerance: number): boolean =>
      verifyCertificate(this.problem, certificate, this.space.backend, tolerance).valid;
    if (!holds(ACCEPTABLE_RAY)) return;
    this.refutation = { status, message: REFUTATIONS[status], certificate };
    this.exact = holds(EXACT_RAY);
  }
}
