import { InputError, type Program, type ProgramConstraint } from "@sdproj/model";
import { quote, type ReadOptions } from "./text/decode.js";

/** `onWarning` is told of what a format changes, and of what other solvers will read otherwise. */
export type WriteOptions = Pick<ReadOptions, "onWarning">;

const CONE_NAMES: Record<Exclude<ProgramConstraint["kind"], "linear">, string> = {
  second_order: "the second-order cone",
  rotated: "the rotated second-order cone",
  psd: "the matrix inequality",
  exponential: "the exponential cone",
  dual_exponential: "the dual exponential cone",
  power: "the power cone",
  dual_power: "the dual power cone",
};

/** Refuses the first constraint of a kind that the format does not hold. */
export function refuseCones(
  { constraints }: Program,
  format: string,
  held: readonly ProgramConstraint["kind"][],
): void {
  for (const { kind, name } of constraints) {
    if (kind === "linear" || held.includes(kind)) continue;
    throw new InputError(`${format} cannot hold ${CONE_NAMES[kind]} ${quote(name)}; write CBF or JSON`);
  }
}

export function refuseQuadratic({ quadratic }: Program, format: string): void {
  if (quadratic?.some((entry) => entry[2] !== 0))
    throw new InputError(`${format} cannot hold a quadratic objective; write MPS, LP or JSON`);
}

export function warnOfAuxiliary({ scalars, matrices }: Program, format: string, options: WriteOptions): void {
  const marked = scalars.find(({ auxiliary }) => auxiliary) ?? matrices.find(({ auxiliary }) => auxiliary);
  if (!marked) return;
  options.onWarning?.(
    `${format} cannot mark variables as auxiliary, so those such as ${quote(marked.name)} will count in distances`,
  );
}
