import { type Part, STATUSES_BY_GRAVITY, zeroPoint } from "@sdproj/ipm";
import type { ProjectResult, SideReport } from "@sdproj/model";
import { countedNorm, requestedSides, type Side, sideOf } from "./aim.js";
import type { Job } from "./job.js";
import { type Findings, measuredAsItIs, report } from "./report.js";
import { productShape } from "./sets.js";

interface Projected {
  readonly part: Part;
  readonly job: Job;
  readonly result: ProjectResult;
}

/** Projects each independent part by itself. The whole, and each side, takes the status of its worst part. */
export async function projectParts(
  job: Job,
  parts: Part[],
  project: (job: Job, index: number) => Promise<ProjectResult>,
): Promise<ProjectResult> {
  const { problem, options, monitor } = job;
  monitor.allowRuns(parts.length);
  const point = zeroPoint(problem);
  const all: Projected[] = [];
  for (const [index, part] of parts.entries()) {
    const own = job.of(part);
    const result = await monitor.within(
      (iterate) => part.put(iterate, structuredClone(point)),
      () => project(own, index),
    );
    part.put(result, point);
    all.push({ part, job: own, result });
  }
  const gravity = ({ result }: Projected): number => STATUSES_BY_GRAVITY.indexOf(result.status);
  const worst = all.reduce((one, other) => (gravity(other) > gravity(one) ? other : one));
  const { status, message, certificate } = worst.result;
  if (certificate) {
    const failure = { status, message, certificate: worst.part.liftCertificate(certificate) };
    return report(job, { point: measuredAsItIs(job, zeroPoint(problem)), findings: {} }, failure);
  }

  const findings: Findings = {};
  for (const side of requestedSides(options)) {
    const reports = all.map(({ result }) => result[side] as SideReport);
    findings[side] = {
      ...productShape(reports),
      errorEstimate: jointEstimate(all, side),
      unattained: reports.some((each) => each.status === "unattained"),
      isDoubted: reports.some((each) => each.status !== "optimal"),
    };
  }
  const whole = report(job, { point: measuredAsItIs(job, point), findings });
  if (status !== "optimal")
    return { ...whole, status, message: `In one of the problem's independent parts: ${message}` };
  // A part may have added a warning.
  const fullest = all
    .map(({ result }) => result.message)
    .reduce((one, other) => (other.length > one.length ? other : one));
  return whole.status === "optimal" ? { ...whole, message: fullest } : whole;
}

/** Of the whole, but no less than that of any part. */
function jointEstimate(all: Projected[], side: Side): number | null {
  let [largest, error, size] = [0, 0, 0];
  for (const { job, result } of all) {
    const estimate = result[side]?.errorEstimate ?? null;
    if (estimate === null) return null;
    const own = countedNorm(job.aim(side), sideOf(result, side));
    [largest, error, size] = [
      Math.max(largest, estimate),
      Math.hypot(error, estimate * (1 + own)),
      Math.hypot(size, own),
    ];
  }
  return Math.max(largest, error / (1 + size));
}
