import type { Program, ProgramResult, ProgramValues } from "@sdproj/model";
import { checkProgramProjection, projectProgram, solveProgram } from "sdproj";
import type { Context, Goal } from "../suite.js";
import type { Cell } from "../table.js";
import { type Checked, checked } from "./judge.js";

export const QUICK: Goal = { claim: "project takes at most 2.5 times as long as solve", meanAtMost: 2.5 };

export interface Projection {
  readonly solved: Checked;
  readonly projected: Checked;
  readonly result: ProgramResult;
  /** Whether it says `optimal`, and `checkProgramProjection` finds it to be the nearest optimum. */
  readonly verified: boolean;
  /** Project's time over solve's, where both are optimal. */
  readonly timeRatio: number | undefined;
  readonly cells: Record<string, Cell>;
}

/** Solves a program, projects its variables, and checks both results. */
export async function solveAndProject(
  program: Program,
  target: ProgramValues | undefined,
  { backend, limits }: Context,
): Promise<Projection> {
  const plain = await solveProgram(program, { ...limits, backend });
  const result = await projectProgram(program, { ...limits, backend, target, only: "primal" });
  const [solved, projected] = [checked(program, plain), checked(program, result)];
  const optimal = result.status === "optimal";
  const { scalars, matrices, duals, nearest } = result;
  const verdict = optimal
    ? await checkProgramProjection(
        program,
        { scalars, matrices, duals, nearest },
        { ...limits, backend, target },
      )
    : undefined;
  const timeRatio = optimal && plain.status === "optimal" ? result.seconds / plain.seconds : undefined;
  return {
    solved,
    projected,
    result,
    verified: verdict?.status === "verified",
    timeRatio,
    cells: {
      solve: plain.status,
      project: result.status,
      check: verdict?.status,
      by: verdict?.evidence,
      dimension: result.primal?.dimension,
      estimate: result.primal?.errorEstimate,
      "time over solve": timeRatio && Number(timeRatio.toPrecision(2)),
    },
  };
}
