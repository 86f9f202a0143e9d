import type { BackendName } from "../backend.js";
import type { DataFolder } from "../data-folder.js";
import { sdplibTable } from "../suites/sdplib-table.js";
import type { Cell } from "../table.js";
import type { ConicPeer } from "./conic/solvers.js";
import type { Runner } from "./runner.js";
import { rounded } from "./statistics.js";

export interface SpeedContext {
  readonly data: DataFolder;
  readonly runner: Runner;
  /** Those asked for that can be loaded here. */
  readonly backends: readonly BackendName[];
  readonly threads: number;
  readonly repeats: number;
  /** In seconds, for each run. */
  readonly timeLimit: number;
  /** The conic peers that are asked for, and the interpreter for the native ones. */
  readonly peers: readonly ConicPeer[];
  readonly python: string;
  /** Replaces the size of the planted programs. */
  readonly size?: number;
  /** Whether to run all of SDPLIB, and not only SPEED_SET. */
  readonly all?: boolean;
  /** The names that pass the filter. */
  select(names: readonly string[]): string[];
}

export type Row = Record<string, Cell>;

export interface Goal {
  readonly goal: string;
  readonly figure: Cell;
  readonly met: boolean;
}

export interface PartReport {
  /** By title. */
  readonly tables: Record<string, Row[]>;
  readonly goals: Goal[];
  readonly notes?: string[];
  /** SVG documents, by file name. */
  readonly plots?: Record<string, string>;
}

export type Part = (context: SpeedContext) => Promise<PartReport>;

/** The problems of SDPLIB on which speed is judged. */
const SPEED_SET =
  "arch8 control5 control6 gpp500-2 maxG11 mcp500-1 mcp500-3 qap10 ss30 theta4 thetaG11 truss8".split(" ");

export function sdplibProblems({ data, all, select }: SpeedContext): string[] {
  return select(
    all ? sdplibTable(data).flatMap(({ name, infeasible }) => (infeasible ? [] : name)) : SPEED_SET,
  );
}

export function atMost(limit: number, what: string, figure: number): Goal {
  return { goal: `${what} is at most ${limit}`, figure: rounded(figure), met: figure <= limit };
}

export function atLeast(limit: number, what: string, figure: number): Goal {
  return { goal: `${what} is at least ${limit}`, figure: rounded(figure), met: figure >= limit };
}

/** Holds when no name is listed as an exception. */
export function without(exceptions: readonly string[], goal: string): Goal {
  return {
    goal,
    figure: exceptions.length > 0 ? `not ${exceptions.join(", ")}` : "all",
    met: exceptions.length === 0,
  };
}
