import type {
  CorrelationOptions,
  CorrelationResult,
  Problem,
  Program,
  ProgramProjectOptions,
  ProgramResult,
  ProgramSolveOptions,
  ProjectOptions,
  ProjectResult,
  SolveOptions,
  SolveResult,
} from "sdproj";
import { name, version } from "../../package.json";

export const CALL_RUNNER = `${name} ${version}`;

/** The functions of `sdproj` that a worker offers: their first argument, their options and their result. */
interface Calls {
  solve: [Problem, SolveOptions, SolveResult];
  project: [Problem, ProjectOptions, ProjectResult];
  solveProgram: [Program, ProgramSolveOptions, ProgramResult];
  projectProgram: [Program, ProgramProjectOptions, ProgramResult];
  nearestCorrelation: [readonly ArrayLike<number>[], CorrelationOptions, CorrelationResult];
}

export type Call = keyof Calls;

/** A call of the function that `run` names, as plain data. */
export type BatchJob = {
  [Run in Call]: {
    readonly run: Run;
    readonly input: Calls[Run][0];
    readonly options?: Omit<Calls[Run][1], "signal" | "onProgress" | "onIterate">;
  };
}[Call];

/** What the call at `index` returned or threw. Bad input gives an InputError. */
export type BatchOutcome<Job extends BatchJob = BatchJob> = { readonly index: number; readonly job: Job } & (
  | { readonly result: Calls[Job["run"]][2]; readonly error?: undefined }
  | { readonly result?: undefined; readonly error: Error }
);

export interface CallOrder {
  readonly run: Call;
  /** Whether other jobs have the same input, so that its solution set is worth keeping. */
  readonly sharesInput: boolean;
}

export type CallReply =
  { readonly result: unknown } | { readonly error: string; readonly isInputError: boolean };
