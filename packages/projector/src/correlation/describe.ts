import { maxAbs } from "@sdproj/ipm";
import type { Status } from "@sdproj/model";
import type { CorrelationInput } from "./correlation-input.js";
import type { Conflict } from "./repair.js";

/** A variable takes part in a conflict when it has this share of the certificate's largest entry. */
const INVOLVED = 1e-3;
const MAX_NAMED = 12;
/** An eigenvalue of a correlation matrix below this is zero but for rounding. */
const ROUNDED_ZERO = 1e-14;

/** Under a floor, a zero eigenvalue is the conflict, and its rounding would mislead. */
function describeLeast(eigenvalue: number, floor: number): string {
  const isZero = Math.abs(eigenvalue) < Math.min(floor, ROUNDED_ZERO);
  return isZero ? "is singular" : `has the eigenvalue ${Number(eigenvalue.toPrecision(3))}`;
}

/** The status in plain words. */
export function describe(
  status: Status,
  { n, floor, misfit, name }: CorrelationInput,
  distance: number,
  conflict?: Conflict,
): string {
  if (conflict) {
    const { W, eigenvalue } = conflict;
    const least = INVOLVED * maxAbs(W);
    const involved = Array.from({ length: n }, (_, i) => i).filter(
      (i) => maxAbs(W.subarray(i * n, (i + 1) * n)) >= least,
    );
    const more = involved.length > MAX_NAMED ? ` and ${involved.length - MAX_NAMED} more` : "";
    const names = involved.slice(0, MAX_NAMED).map(name).join(", ");
    const kind =
      floor > 0 ? `correlation matrix with eigenvalues of at least ${floor}` : "correlation matrix";
    const cause = eigenvalue === undefined ? "" : ` A fully fixed block ${describeLeast(eigenvalue, floor)}.`;
    return `No ${kind} has the fixed entries: those among variables ${names}${more} contradict each other.${cause}`;
  }
  if (status === "optimal" && misfit >= 0) {
    const zeroed = `The covariances of variables with no variance, such as ${name(misfit)}, are now zero`;
    return `Found the nearest correlation matrix. ${zeroed}, which the distance does not count.`;
  }
  if (status === "optimal")
    return distance === 0 ? "The matrix needs no repair." : "Found the nearest correlation matrix.";
  const cause =
    status === "inaccurate"
      ? "The fixed entries leave too little room, or the data vary too widely, to reach the tolerance"
      : "The run was cut short";
  return `${cause}: this is a correlation matrix, but it may not be the nearest or keep every fixed entry.`;
}
