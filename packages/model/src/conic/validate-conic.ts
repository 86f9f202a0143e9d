import {
  isIndex,
  requireFinite,
  requireList,
  requireNumbers,
  requireObject,
  requireParts,
  requireSize,
  requireWeights,
  show,
} from "../checks.js";
import { InputError } from "../input-error.js";
import { requireChoice } from "../validate.js";
import {
  type ConeSpec,
  type ConicProblem,
  type ConicProjectOptions,
  coneRows,
  type SparseColumns,
} from "./conic.js";
import { firstFaultyColumn } from "./lowering-loops.js";

const KINDS = ["zero", "nonnegative", "second_order", "psd", "hermitian", "exponential", "power"];

/** Throws an InputError that names the first fault in the problem's layout or numbers. */
export function validateConicProblem(problem: ConicProblem): void {
  requireObject("the problem", problem);
  const { P, q, A, b, cones, constant = 0 } = problem;
  requireVector("q", q);
  requireVector("b", b);
  requireFinite("constant", constant);
  validateColumns("A", A, q.length, b.length);
  if (P !== undefined) validateColumns("P, an upper triangle,", P, q.length, 1, 1);
  requireList("cones", cones);
  let rows = 0;
  for (let k = 0; k < cones.length; k++) {
    if (!isPlainCone(cones[k])) validateCone(`cones[${k}]`, cones[k]);
    rows += coneRows(cones[k]);
  }
  if (rows !== b.length) throw new InputError(`the cones take ${rows} rows, but b has ${b.length}`);
}

/** Throws an InputError unless the target, the weights and the priorities fit the problem. */
export function validateConicGoal({ q, b }: ConicProblem, options: ConicProjectOptions): void {
  const { target = {}, weights = {}, auxiliary = {}, dualMap, priorities = [], only } = options;
  requireChoice("only", only, ["primal", "dual"]);
  requireChoice("method", options.method, ["auto", "path"]);
  if (dualMap) validateColumns("dualMap.matrix", dualMap.matrix, b.length, dualMap.rows);
  requireParts("target", target, ["x", "z"]);
  requireParts("weights", weights, ["x", "z"]);
  for (const [key, length] of [
    ["x", q.length],
    ["z", dualMap?.rows ?? b.length],
  ] as const) {
    if (target[key]) requireNumbers(`target.${key}`, target[key], length);
    if (weights[key]) requireWeights(`weights.${key}`, weights[key], length);
  }
  if (auxiliary.x) requireNumbers("auxiliary.x", auxiliary.x, q.length);
  requireList("priorities", priorities);
  for (const [k, cost] of priorities.entries()) requireNumbers(`priorities[${k}]`, cost, q.length);
}

function requireVector(name: string, values: Float64Array): void {
  requireNumbers(name, values);
  if (!ArrayBuffer.isView(values)) throw new InputError(`${name} must be a Float64Array`);
}

/** True only of a valid cone, of the kinds that come by the thousand. */
function isPlainCone(cone: ConeSpec | undefined): boolean {
  if (cone?.kind === "second_order") return Number.isInteger(cone.size) && cone.size > 0;
  return cone?.kind === "exponential" || (cone?.kind === "power" && cone.alpha > 0 && cone.alpha < 1);
}

function validateCone(what: string, cone: ConeSpec): void {
  requireObject(what, cone);
  requireChoice(`the kind of ${what}`, cone.kind ?? "", KINDS);
  if (cone.kind === "psd" || cone.kind === "hermitian") requireSize(`the order of ${what}`, cone.order);
  else if (cone.kind === "power") {
    if (!(cone.alpha > 0 && cone.alpha < 1))
      throw new InputError(`the alpha of ${what} must be between 0 and 1, not ${show(cone.alpha)}`);
  } else if (cone.kind !== "exponential" && (cone.size !== 0 || cone.kind === "second_order"))
    requireSize(`the size of ${what}`, cone.size);
}

/** Column j may have `rows + growth * j` rows. */
function validateColumns(what: string, M: SparseColumns, columns: number, rows: number, growth = 0): void {
  requireObject(what, M);
  const { start, index, value } = M;
  requireList(`the start of ${what}`, start, columns + 1);
  requireList(`the index of ${what}`, index, start[columns]);
  requireNumbers(`the value of ${what}`, value, start[columns]);
  const j = firstFaultyColumn(columns, asIndices(start), asIndices(index), rows, growth);
  if (j < 0) return;
  if (start[0] !== 0 || !Number.isInteger(start[j + 1]) || start[j] > start[j + 1])
    throw new InputError(`the start of ${what} must rise from 0, but does not at column ${j}`);
  const limit = rows + growth * j;
  let p = start[j];
  while (isIndex(index[p], limit) && (p === start[j] || index[p] > index[p - 1])) p++;
  throw new InputError(`column ${j} of ${what} needs rising row indices below ${limit}, but has ${index[p]}`);
}

/** Whatever is not an index becomes -1, which no column accepts. */
function asIndices(values: Int32Array): Int32Array {
  if (values instanceof Int32Array) return values;
  return Int32Array.from(values as ArrayLike<number>, (value) => (isIndex(value, 2 ** 31) ? value : -1));
}
