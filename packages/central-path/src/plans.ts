import type { Problem } from "@sdproj/model";
import type { Plan } from "./attempt.js";
import { affordsDoubleDouble } from "./cost.js";

/** A large start costs easy problems one iteration, and saves hard ones ten. */
const FIRST: Plan = { X: 1, S: 500, feasible: true };

/**
 * Where a side has no interior, the ratio of the start's sizes decides how far out the other side's iterates go,
 * which trades the objective's bias against rounding. The right ratio can only be found by trial.
 */
const IN_DOUBLES: Plan[] = [
  { X: 10, S: 3e3 },
  { X: 3, S: 100 },
  { X: 30, S: 3e4 },
  { X: 1, S: 1 },
  { X: 1e3, S: 3e3 },
  { X: 1e6, S: 1e6 },
];

/** From a small start the iterates grow only as far as they must, so their growth can be believed. */
const IN_DOUBLE_DOUBLE: Plan[] = [
  { X: 1, S: 1, doubleDouble: true },
  { X: 100, S: 1e4, doubleDouble: true },
  { X: 1, S: 1e6, doubleDouble: true },
];

/** What to try in turn, on a presolved problem. */
export type Planner = (problem: Problem) => Plan[];

export const toSolve: Planner = (problem) => [
  FIRST,
  ...(affordsDoubleDouble(problem) ? IN_DOUBLE_DOUBLE : IN_DOUBLES),
];

export const toSolveOnce: Planner = (problem) => [{ ...FIRST, doubleDouble: affordsDoubleDouble(problem) }];

/** At a duality gap the path ends between the two optimal values, near the dual one when X starts the larger. */
export const toConfirm: Planner = (problem) => [
  { X: 1e4, S: 1, seeksGap: true, doubleDouble: affordsDoubleDouble(problem) },
];

/** For a problem that has been shown to have no solution of ordinary size. */
export const toLookFar: Planner = (problem) => [
  { X: 1e8, S: 1e8, doubleDouble: affordsDoubleDouble(problem) },
];
