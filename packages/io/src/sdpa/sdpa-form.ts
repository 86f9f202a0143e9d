import { type Bounds, type Problem, type Program, toStandardForm } from "@sdproj/model";
import { DOUBTFUL_BOUND } from "../linear/bound-values.js";
import type { ProblemFile } from "../problem-file.js";
import { quote } from "../text/decode.js";
import { refuseCones, refuseQuadratic, type WriteOptions } from "../write-options.js";

/** SDPA holds neither named variables nor a constant, and always maximizes. The comment says what has changed. */
export function toSdpaForm(file: ProblemFile, options: WriteOptions): { problem: Problem; comment?: string } {
  if ("problem" in file) {
    // Leaving one out would renumber y.
    const empty = filledConstraints(file.problem).indexOf(0);
    if (empty >= 0) options.onWarning?.(`constraint ${empty + 1} has no entries, which CSDP refuses`);
    if (file.problem.b.length === 0) options.onWarning?.("there are no constraints, which CSDP refuses");
    const flipped = "SDPA files maximize, so the objective has changed its sign";
    return { problem: file.problem, comment: file.sense === "minimize" ? flipped : undefined };
  }
  refuseQuadratic(file.program, "SDPA");
  refuseCones(file.program, "SDPA", ["second_order", "rotated", "psd"]);
  const { problem, sign, offset } = toStandardForm(withoutHugeBounds(file.program, options));
  const constant = offset === 0 ? "" : `, ${offset > 0 ? "plus" : "minus"} ${Math.abs(offset)}`;
  const objective = `the original objective is ${sign > 0 ? "minus " : ""}the SDPA file's${constant}`;
  const comment = `${objective}; the variables have changed, and with them the distances`;
  return { problem: withoutEmptyConstraints(problem), comment };
}

/** In standard form a bound is a number like any other, and beside one of 1e20 the rest are lost in rounding. */
function withoutHugeBounds(program: Program, { onWarning }: WriteOptions): Program {
  let first: string | undefined;
  const trim = <T extends Bounds & { readonly name: string }>(item: T): T => {
    const { lower = -Infinity, upper = Infinity } = item;
    const least = lower <= -DOUBTFUL_BOUND ? -Infinity : lower;
    const most = upper >= DOUBTFUL_BOUND ? Infinity : upper;
    if (lower === upper || (least === lower && most === upper)) return item;
    first ??= item.name;
    return { ...item, lower: least, upper: most };
  };
  const scalars = program.scalars.map(trim);
  const constraints = program.constraints.map((item) => (item.kind === "linear" ? trim(item) : item));
  if (first !== undefined)
    onWarning?.(
      `bounds of size 1e20 or more, as on ${quote(first)}, are left out: SDPA solvers cannot use them`,
    );
  return { ...program, scalars, constraints };
}

function filledConstraints({ A, b }: Problem): Uint8Array {
  const filled = new Uint8Array(b.length);
  for (const [k, value] of A.value.entries()) if (value !== 0) filled[A.constraint[k]] = 1;
  return filled;
}

/**
 * CSDP needs an entry in every constraint, and one constraint at least. So 0 = 0 is dropped; 0 = b stays as
 * infeasible as it was, as -sign(b) s = b in a new s >= 0; and where nothing is left, s = 1 is added.
 */
function withoutEmptyConstraints(problem: Problem): Problem {
  const filled = filledConstraints(problem);
  const b: number[] = [];
  const slacks: { constraint: number; value: number }[] = [];
  const renumbered = Int32Array.from(problem.b, (value, i) => {
    if (!filled[i] && value === 0) return -1;
    if (!filled[i]) slacks.push({ constraint: b.length, value: -Math.sign(value) });
    return b.push(value) - 1;
  });
  if (b.length === 0) slacks.push({ constraint: b.push(1) - 1, value: 1 });
  const { A, blocks } = problem;
  const kept = (_: number, k: number): boolean => A.value[k] !== 0;
  const indices = (given: Int32Array, added: (k: number) => number): Int32Array =>
    Int32Array.from([...given.filter(kept), ...slacks.map((_, k) => added(k))]);
  const constraint = A.constraint.map((i) => renumbered[i]);
  return {
    blocks: slacks.length > 0 ? [...blocks, { kind: "diagonal", size: slacks.length }] : blocks,
    C: problem.C,
    A: {
      constraint: indices(constraint, (k) => slacks[k].constraint),
      block: indices(A.block, () => blocks.length),
      row: indices(A.row, (k) => k),
      col: indices(A.col, (k) => k),
      value: Float64Array.from([...A.value.filter(kept), ...slacks.map(({ value }) => value)]),
    },
    b: Float64Array.from(b),
  };
}
