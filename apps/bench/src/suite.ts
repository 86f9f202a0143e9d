import type { Backend } from "@sdproj/linalg";
import type { DataFolder } from "./data-folder.js";
import type { Cell } from "./table.js";

export interface Context {
  readonly data: DataFolder;
  readonly backend: Backend;
  /** Options for each call of a solver. */
  readonly limits: { readonly timeLimit?: number };
  /** For the generated problems. */
  readonly seed: number;
  readonly count: number;
  /** Replaces the sizes of the planted programs. */
  readonly size?: number;
}

/** A figure that the project states. */
export interface Goal {
  readonly claim: string;
  /** On how many of the suite's problems it may fail. Default 0. */
  readonly allowedMisses?: number | ((context: Context, problems: number) => number);
  /** Makes it a goal for the geometric mean of the problems' ratios, and not for each problem. */
  readonly meanAtMost?: number;
}

export interface Finding<Key extends string> {
  readonly cells: Record<string, Cell>;
  /** Whether the problem meets each goal, or its ratio. A goal that does not apply to it is left out, or undefined. */
  readonly met: Partial<Record<Key, boolean | number | undefined>>;
  /** The methods and fallbacks that its projection ran. */
  readonly steps?: readonly string[];
}

export interface Case<Key extends string> {
  readonly name: string;
  run(): Promise<Finding<Key>>;
}

export interface Suite<Key extends string = string> {
  readonly goals: Record<Key, Goal>;
  cases(context: Context): Case<NoInfer<Key>>[];
}

/** Lets the goals' names type the findings. */
export function defineSuite<Key extends string>(suite: Suite<Key>): Suite {
  return suite;
}
