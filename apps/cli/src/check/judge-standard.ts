import { fileSign, type StandardFile, type StoredPoint } from "@sdproj/io";
import { measure, slackAt, verifyCertificate } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import type { Certificate, Point } from "@sdproj/model";
import { certificateVerdict, pointVerdict, type Verdict } from "./verdict.js";

export function judgeStandard(
  file: StandardFile,
  point: StoredPoint,
  backend: Backend,
  tolerance: number,
): Verdict {
  const { problem } = file;
  const asCertificate = (certificate: Certificate): Verdict =>
    certificateVerdict(certificate.kind, verifyCertificate(problem, certificate, backend, tolerance));
  const asSolution = (candidate: Point): Verdict => {
    const { objective, dualObjective, dimacs } = measure(problem, candidate, backend);
    const signed = (value: number): number => fileSign(file) * value + 0;
    return pointVerdict(
      { objective: signed(objective), dualObjective: signed(dualObjective), dimacs },
      tolerance,
    );
  };
  if (point.certificate) return asCertificate(point.certificate);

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
