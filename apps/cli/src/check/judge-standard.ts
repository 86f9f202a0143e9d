import { fileSign, readPoint, readWeights, type StandardFile, type StoredPoint } from "@sdproj/io";
import { measure, slackAt } from "@sdproj/ipm";
import {
  type Certificate,
  certificateFault,
  checkProjection,
  measureProblem,
  type Point,
} from "@sdproj/model";
import { type Judge, requirePoint } from "./judge.js";
import { certificateVerdict, NO_POINT, pointVerdict, type Verdict } from "./verdict.js";

/** What each kind of certificate shows, in the signs of a file that has this sense. */
const CLAIMS: Record<StandardFile["sense"], Record<Certificate["kind"], string>> = {
  minimize: {
    dual_ray: "b'y > 0 and -A*(y) is semidefinite, so no X is feasible",
    primal_ray:
      "X is semidefinite with A(X) = 0 and <C,X> < 0, so no y is feasible, and if any X is, the objective is unbounded below",
    reduction: "the steps prove that no X is feasible",
  },
  maximize: {
    dual_ray: "b'y < 0 and A*(y) is semidefinite, so no X is feasible",
    primal_ray:
      "X is semidefinite with A(X) = 0 and <C,X> > 0, so no y is feasible, and if any X is, the objective is unbounded above",
    reduction: "the steps prove that no X is feasible",
  },
};

export async function judgeStandard(file: StandardFile, solution: string, judge: Judge): Promise<Verdict> {
  const { problem } = file;
  const { read, solver, backend, tolerance, goal } = judge;
  const point = await read(solution, (bytes, options) => readPoint(bytes, file, options));
  const target = await read(goal?.target, (bytes, options) => requirePoint(readPoint(bytes, file, options)));
  const weights = await read(goal?.weights, (bytes, options) => readWeights(bytes, problem, options));
  const verdict = bestReading(file, point, judge);
  if (!goal) return verdict;
  if (verdict.certificate) return { ...verdict, ...NO_POINT };
  const options = { ...judge.limits(), tolerance, target, weights, only: goal.only };
  return { ...verdict, projection: await checkProjection(problem, point, solver, backend, options) };
}

function bestReading(file: StandardFile, point: StoredPoint, { backend, tolerance }: Judge): Verdict {
  const { problem } = file;
  const asCertificate = (certificate: Certificate): Verdict => {
    const fault = certificateFault(problem, certificate, tolerance);
    const message = fault ?? CLAIMS[file.sense][certificate.kind];
    return certificateVerdict(certificate.kind, { valid: fault === undefined, message });
  };
  if (point.certificate) return asCertificate(point.certificate);

  const { rowError, worstRow } = measureProblem(problem, point, backend);
  const asSolution = (candidate: Point): Verdict => {
    const { objective, dualObjective, dimacs } = measure(problem, candidate, backend);
    const signed = (value: number): number => fileSign(file) * value + 0;
    return pointVerdict(
      { objective: signed(objective), dualObjective: signed(dualObjective), dimacs, rowError, worstRow },
      tolerance,
    );
  };
  const asGiven = asSolution(point);
  if (asGiven.status === "optimal") return asGiven;
  // The file may leave S out. And CSDP's layout does not say whether it holds a solution or a ray.
  const hasS = point.S.some((block) => block.some((value) => value !== 0));
  const readings = [
    ...(hasS ? [] : [asSolution({ ...point, S: slackAt(problem, point.y, 1) })]),
    asCertificate({ kind: "dual_ray", y: point.y }),
    asCertificate({ kind: "primal_ray", X: point.X }),
  ];
  return readings.find(({ status }) => status !== "inaccurate") ?? asGiven;
}
