import type { Status } from "@sdproj/model";
import type { DataFolder } from "../data-folder.js";

/** Two solvers whose gaps are each 1e-7 may differ by a few times that. */
const OBJECTIVE_LIMIT = 1e-6;
/** On an ill-posed problem, CSDP's objective is off by up to this many times its own DIMACS error. */
const REFERENCE_SLACK = 20;

/** SDPLIB calls our dual its primal. */
const INFEASIBLE: Record<string, Status> = {
  "primal infeasible": "dual_infeasible",
  "dual infeasible": "primal_infeasible",
};

export interface SdplibEntry {
  readonly name: string;
  /** The right status for an infeasible problem. */
  readonly infeasible: Status | undefined;
  /** CSDP's, because two of the published values are wrong and others have few digits. */
  readonly objective: number;
  matches(objective: number): boolean;
}

export function sdplibTable(data: DataFolder): SdplibEntry[] {
  const rows = data.table<"name" | "published" | "csdp_objective" | "csdp_dimacs">("sdplib/objectives.tsv");
  return rows.map((row) => {
    const objective = Number(row.csdp_objective);
    const limit = Math.max(OBJECTIVE_LIMIT, REFERENCE_SLACK * Number(row.csdp_dimacs));
    return {
      name: row.name,
      infeasible: INFEASIBLE[row.published],
      objective,
      matches: (found) => Math.abs(found - objective) <= limit * (1 + Math.abs(objective)),
    };
  });
}
