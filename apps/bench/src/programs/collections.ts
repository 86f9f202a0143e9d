import { readProblem } from "@sdproj/io";
import { InputError, type Program } from "@sdproj/model";
import { type DataFolder, tabulated } from "../data-folder.js";

export const COLLECTIONS = ["qp", "cblib", "netlib"] as const;
export type Collection = (typeof COLLECTIONS)[number];

const OBJECTIVE_LIMIT = 1e-6;
/** Where a published value and Clarabel's differ by less than this, either may be the one at fault. */
const DISPUTE_LIMIT = 1e-5;

/** A problem of a collection, with what is known of its answer. */
export interface Reference {
  readonly name: string;
  /** In the data folder. */
  readonly path: string;
  /** Missing where the value is in doubt, or the problem infeasible. */
  readonly objective: number | undefined;
  /** Clarabel's value, where it may be the better one. */
  readonly rival: number | undefined;
  readonly solvedByClarabel: boolean;
}

export function references(data: DataFolder, collection: Collection): Reference[] {
  type Column = "file" | "objective" | "clarabel_status" | "clarabel_objective";
  return data.table<Column>(`${collection}/objectives.tsv`).map((row) => {
    const [objective, theirs] = [tabulated(row.objective), Number(row.clarabel_objective)];
    const status = peerStatus(row.clarabel_status);
    const disputed = objective !== undefined && objectiveError(theirs, objective) <= DISPUTE_LIMIT;
    return {
      name: row.file.replace(/\.\w+(\.gz)?$/, ""),
      path: `${collection}/${row.file}`,
      objective,
      rival: disputed ? theirs : undefined,
      solvedByClarabel: agrees({ status, objective: theirs }, objective),
    };
  });
}

export function readProgram(bytes: Uint8Array): Program {
  const file = readProblem(bytes);
  if (!("program" in file)) throw new InputError("the file holds a problem in standard form, not a program");
  return file.program;
}

export function objectiveError(value: number, reference: number): number {
  return Math.abs(value - reference) / Math.max(1, Math.abs(reference));
}

/** Whether a solver's claim fits the reference value. With none, any definite claim does. */
export function agrees(claim: { status: string; objective?: number | null }, reference?: number): boolean {
  const { status, objective } = claim;
  if (reference === undefined) return status === "optimal" || status.endsWith("_infeasible");
  return status === "optimal" && objectiveError(objective ?? Number.NaN, reference) <= OBJECTIVE_LIMIT;
}

/** Our name for a status of Clarabel or HiGHS. */
export function peerStatus(status: string): string {
  const name = status.replace(/(?<=[a-z])(?=[A-Z])| /g, "_").toLowerCase();
  return { solved: "optimal", infeasible: "primal_infeasible", unbounded: "dual_infeasible" }[name] ?? name;
}
