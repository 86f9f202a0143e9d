import type { Backend } from "@sdproj/linalg";
import { InputError, type SolveOptions, type Solver } from "@sdproj/model";
import type { ReadFile } from "../files/input.js";
import type { Settings } from "../flags.js";

/** What a check runs on. */
export interface Judge {
  readonly read: ReadFile;
  readonly backend: Backend;
  readonly solver: Solver;
  readonly tolerance: number;
  /** Present if the solution should also be a projection. Without a target, it is that of zero. */
  readonly goal?: Pick<Settings, "target" | "weights" | "only">;
  /** What is left of the user's limits, for a solve that the check needs. */
  limits(): Pick<SolveOptions, "timeLimit" | "maxIterations" | "onProgress">;
}

export function requirePoint<Stored extends { certificate?: object }>(stored: Stored): Stored {
  if (stored.certificate) throw new InputError("this is a proof of infeasibility, not a point");
  return stored;
}
