import {
  isIndex,
  requireFinite,
  requireList,
  requireNumbers,
  requireObject,
  requireParts,
  requireSize,
  requireSymmetric,
  requireWeight,
  requireWeights,
  show,
} from "./checks.js";
import { InputError } from "./input-error.js";
import type { ProjectOptions } from "./options.js";
import type { Block, Problem, SparseEntries, Target, Weights } from "./problem.js";

/** Throws an InputError that names the first fault in the problem. Takes time linear in its entries. */
export function validateProblem(problem: Problem): void {
  requireObject("the problem", problem);
  if ("problem" in problem || "program" in problem)
    throw new InputError("this is a file as readProblem gives it: pass its `problem` or its `program`");
  if ("constraints" in problem && !("blocks" in problem))
    throw new InputError("this is a Program, which solveProgram and projectProgram take");
  const { blocks, C, A, b } = problem;
  validateBlocks(blocks);
  requireNumbers("b", b);
  requireObject("C", C);
  requireObject("A", A);
  validateEntries("C", blocks, C);
  requireList("A.value", A.value);
  requireList("A.constraint", A.constraint, A.value.length);
  for (let e = 0; e < A.constraint.length; e++) {
    if (!isIndex(A.constraint[e], b.length)) {
      throw new InputError(`A has an entry for constraint ${A.constraint[e]}, but b has length ${b.length}`);
    }
  }
  validateEntries("A", blocks, A, A.constraint);
}

export function validateBlocks(blocks: readonly Block[]): void {
  requireList("blocks", blocks);
  if (blocks.length === 0) throw new InputError("the problem has no blocks");
  for (const [index, block] of blocks.entries()) {
    if (block?.kind !== "psd" && block?.kind !== "diagonal") {
      throw new InputError(
        `the kind of block ${index} must be "psd" or "diagonal", not ${show(block?.kind)}`,
      );
    }
    requireSize(`the size of block ${index}`, block.size);
  }
}

function validateEntries(
  name: string,
  blocks: readonly Block[],
  entries: SparseEntries,
  owner?: Int32Array,
): void {
  const { block, row, col, value } = entries;
  requireList(`${name}.value`, value);
  for (const key of ["block", "row", "col"] as const)
    requireList(`${name}.${key}`, entries[key], value.length);
  const fault = (e: number, cause: string): InputError =>
    new InputError(
      `${owner ? `A[${owner[e]}]` : name}, block ${block[e]}, entry (${row[e]}, ${col[e]}): ${cause}`,
    );

  for (let e = 0; e < value.length; e++) {
    if (!isIndex(block[e], blocks.length))
      throw fault(e, `the blocks are numbered 0 to ${blocks.length - 1}`);
    const { kind, size } = blocks[block[e]];
    if (!isIndex(row[e], size) || !isIndex(col[e], size)) throw fault(e, `indices run from 0 to ${size - 1}`);
    if (row[e] > col[e]) throw fault(e, "entries belong in the upper triangle, with row <= col");
    if (kind === "diagonal" && row[e] !== col[e]) throw fault(e, "a diagonal block has no such entry");
    if (!Number.isFinite(value[e]))
      throw fault(e, `the value must be a finite number, not ${show(value[e])}`);
  }
  const repeated = findRepeat(entries, owner);
  if (repeated >= 0) throw fault(repeated, "given twice");
}

/** The first entry whose position came before, or -1. Open addressing, because a Set of keys is far slower. */
function findRepeat({ block, row, col }: SparseEntries, owner?: Int32Array): number {
  const bits = 33 - Math.clz32(row.length);
  const slots = new Int32Array(2 ** bits).fill(-1);
  const mix = (hash: number, word: number): number => Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
  for (let e = 0; e < row.length; e++) {
    const k = owner ? owner[e] : 0;
    let slot = mix(mix(mix(mix(0, k), block[e]), row[e]), col[e]) >>> (32 - bits);
    for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      const f = slots[slot];
      if (row[f] === row[e] && col[f] === col[e] && block[f] === block[e] && (!owner || owner[f] === k))
        return e;
    }
    slots[slot] = e;
  }
  return -1;
}

/** Throws an InputError unless the target is finite, symmetric and of the problem's shape. */
export function validateTarget(problem: Problem, target: Target | undefined): void {
  if (target === undefined) return;
  requireParts("the target", target, ["X", "y"]);
  const { X, y } = target;
  if (y !== undefined) requireNumbers("target.y", y, problem.b.length);
  if (X === undefined) return;
  requireList("target.X (one array per block)", X, problem.blocks.length);
  problem.blocks.forEach(({ kind, size }, index) => {
    (kind === "psd" ? requireSymmetric : requireNumbers)(`target.X[${index}]`, X[index], size);
  });
}

/** Throws an InputError unless the weights are finite, nonnegative and of the problem's shape. */
export function validateWeights(problem: Problem, weights: Weights | undefined): void {
  if (weights === undefined) return;
  requireParts("weights", weights, ["X", "y"]);
  const { X, y } = weights;
  if (y !== undefined) requireWeights("weights.y", y, problem.b.length);
  if (X === undefined) return;
  requireList("weights.X (one weight per block)", X, problem.blocks.length);
  problem.blocks.forEach(({ kind, size }, index) => {
    const what = `weights.X[${index}]`;
    const weight = X[index];
    if (typeof weight === "number") requireWeight(what, weight);
    else if (kind === "diagonal") requireWeights(what, weight, size);
    else throw new InputError(`${what} must be one number for the whole psd block, not ${show(weight)}`);
  });
}

/** Checks every option but the target and the weights, which need the problem. */
export function validateOptions(options: ProjectOptions | undefined): void {
  if (options === undefined) return;
  requireObject("the options", options);
  const { tolerance, maxIterations, timeLimit, signal, lin } = options;
  if (tolerance !== undefined) requireFraction("tolerance", tolerance);
  if (maxIterations !== undefined && maxIterations !== Infinity && !isIndex(maxIterations, Infinity)) {
    throw new InputError(`maxIterations must be a nonnegative integer, not ${show(maxIterations)}`);
  }
  if (timeLimit !== undefined && !(typeof timeLimit === "number" && timeLimit >= 0)) {
    throw new InputError(`timeLimit must be a nonnegative number of seconds, not ${show(timeLimit)}`);
  }
  if (signal !== undefined && typeof signal?.aborted !== "boolean") {
    throw new InputError(`signal must be an AbortSignal, not ${show(signal)}`);
  }
  for (const key of ["onProgress", "onIterate"] as const) {
    if (options[key] !== undefined && typeof options[key] !== "function") {
      throw new InputError(`${key} must be a function, not ${show(options[key])}`);
    }
  }
  requireChoice("only", options.only, ["primal", "dual"]);
  requireChoice("method", options.method, ["auto", "path", "lin"]);
  if (lin === undefined) return;
  requireObject("lin", lin);
  for (const key of ["p", "beta", "delta", "theta"] as const) {
    if (lin[key] !== undefined) requireFraction(`lin.${key}`, lin[key]);
  }
}

function requireFraction(what: string, value: number): void {
  requireFinite(what, value);
  if (value <= 0 || value >= 1)
    throw new InputError(`${what} must lie strictly between 0 and 1, but is ${value}`);
}

export function requireChoice(what: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw new InputError(`${what} must be one of ${choices.map(show).join(", ")}, not ${show(value)}`);
  }
}
