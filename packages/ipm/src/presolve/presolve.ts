import type { Backend } from "@sdproj/linalg";
import type { Certificate, Point, Problem } from "@sdproj/model";
import { verifyCertificate } from "../certificate.js";
import { Chain } from "./chain.js";
import { dropDependentRows } from "./dependent-rows.js";
import { reduceByDiagonalRule, refuteByDiagonalRule } from "./diagonal-rule.js";
import { dropEmptyRows } from "./empty-rows.js";
import { solveWithoutRows } from "./no-rows.js";
import type { Lifts, Outcome } from "./rule.js";
import { scale } from "./scaling.js";
import { reduceBySemidefiniteRule } from "./semidefinite-rule.js";
import { splitBlocks } from "./split-blocks.js";
import { dropZeroEntries } from "./zero-entries.js";

/** @deprecated */
export interface PresolveOptions {
  /** Whether X may be confined to a face of the cone, which can enlarge the dual's feasible set. Default true. */
  readonly reduceFace?: boolean;
  /** Whether the units were chosen to balance the costs, which scaling must then not undo. Default false. */
  readonly keepCosts?: boolean;
}

/** @deprecated */
export interface ReducedProblem extends Lifts {
  readonly kind: "reduced";
  /** Independent rows and data of about unit size; psd blocks by falling size, then at most one diagonal block. */
  readonly problem: Problem;
  readonly faceReduced: boolean;
  /** The original objective over the reduced one. */
  readonly objectiveScale: number;
  /** The most by which `liftSlack` magnifies an entry. */
  readonly slackScale: number;
  /** An optimum of the reduced problem, of maximal rank. Present exactly when no rows are left. */
  readonly solution?: Point;
  /** The point on the original data, with multipliers for the reduction rows that make S as nearly psd as can be. */
  restore(point: Point): Point;
  /** Takes a certificate for the reduced problem, at any positive scale, to one for the original. */
  liftCertificate(certificate: Certificate): Certificate;
}

/** @deprecated */
export interface ProvedInfeasible {
  readonly kind: "infeasible";
  readonly status: "primal_infeasible" | "dual_infeasible";
  readonly certificate: Certificate;
  readonly message: string;
}

/** @deprecated */
export type Presolved = ReducedProblem | ProvedInfeasible;

type Rule = (problem: Problem, backend: Backend) => Outcome;

/** Each round of the semidefinite rule keeps a copy of the problem, and adds to the rounding in the next. */
const MOST_FACE_ROUNDS = 8;

const UNBOUNDED =
  "The objective is unbounded, so no y is feasible: no constraint limits a direction that improves it.";

/** The rules in their order. Faces come before scaling, so that their multipliers are chosen in the user's units. */
function* schedule(chain: Chain, { reduceFace = true, keepCosts = false }: PresolveOptions): Generator<Rule> {
  yield dropZeroEntries;
  if (!reduceFace) yield refuteByDiagonalRule;
  for (let round = 0; reduceFace && round < MOST_FACE_ROUNDS; round++) {
    yield reduceByDiagonalRule;
    const before = chain.problem;
    yield reduceBySemidefiniteRule;
    if (chain.problem === before) break;
  }
  yield* [dropEmptyRows, splitBlocks, (problem: Problem) => scale(problem, keepCosts), dropDependentRows];
}

/** Simplifies a valid problem, or proves it infeasible. The problem is not changed. @deprecated */
export function presolve(problem: Problem, backend: Backend, options: PresolveOptions = {}): Presolved {
  /** A certificate that rounding has spoilt proves nothing, and the problem goes on to the solver. */
  function proved(certificate: Certificate, message: string): ProvedInfeasible | undefined {
    if (!verifyCertificate(problem, certificate, backend).valid) return undefined;
    const status = certificate.kind === "primal_ray" ? "dual_infeasible" : "primal_infeasible";
    return { kind: "infeasible", status, certificate, message };
  }

  const chain = new Chain(problem);
  for (const rule of schedule(chain, options)) {
    const outcome = rule(chain.problem, backend);
    if (outcome && "problem" in outcome) chain.push(outcome);
    else if (outcome) {
      const certificate = chain.liftCertificate({ kind: "reduction", steps: outcome.steps });
      const setting =
        certificate.kind === "reduction" ? "once the parts of X that must be zero are removed, " : "";
      const proof = proved(certificate, `No X is feasible: ${setting}${outcome.cause}.`);
      if (proof) return proof;
    }
  }

  const free = chain.problem.b.length === 0 ? solveWithoutRows(chain.problem, backend) : undefined;
  const proof = free?.ray && proved(chain.liftCertificate({ kind: "primal_ray", X: free.ray }), UNBOUNDED);
  if (proof) return proof;
  return {
    kind: "reduced",
    problem: chain.problem,
    faceReduced: chain.faceReduced,
    objectiveScale: chain.objectiveScale,
    slackScale: chain.slackScale,
    solution: free?.point,
    liftPrimal: (X) => chain.liftPrimal(X),
    liftDual: (y) => chain.liftDual(y),
    liftSlack: (S) => chain.liftSlack(S),
    restore: (point) => chain.restore(point),
    liftCertificate: (certificate) => chain.liftCertificate(certificate),
  };
}
