import { packedTerms, type Run } from "../program/packed-terms.js";
import type { AffineForm, Program } from "../program/program.js";
import type { Triplets } from "./triplets.js";

/** Adds a form's nonzero scalar terms to row i. Tells whether all are valid, among this many variables. */
export function addScalars(A: Triplets, i: number, form: AffineForm, variables: number): boolean {
  const run = packedTerms(form);
  if (run) return addPacked(A, i, run, variables);
  return form.scalars === undefined || addPairs(A, i, form.scalars, variables);
}

function addPacked(
  A: Triplets,
  i: number,
  { index, value: values, first, end }: Run,
  variables: number,
): boolean {
  const { row, col, value } = A;
  let { count } = A;
  for (let p = first; p < end; p++) {
    const j = index[p];
    const coefficient = values[p];
    if (j >>> 0 >= variables || !Number.isFinite(coefficient)) return false;
    if (coefficient === 0) continue;
    row[count] = i;
    col[count] = j;
    value[count++] = coefficient;
  }
  A.count = count;
  return true;
}

function addPairs(
  A: Triplets,
  i: number,
  pairs: NonNullable<AffineForm["scalars"]>,
  variables: number,
): boolean {
  const { row, col, value } = A;
  let { count } = A;
  let isGood = Array.isArray(pairs);
  for (let p = 0; p < pairs.length; p++) {
    const pair = pairs[p];
    const j = pair[0];
    const coefficient = pair[1];
    if (
      j >>> 0 !== j ||
      j >= variables ||
      !Number.isFinite(coefficient) ||
      pair.length !== 2 ||
      !Array.isArray(pair)
    )
      isGood = false;
    if (coefficient === 0) continue;
    row[count] = i;
    col[count] = j;
    value[count++] = coefficient;
  }
  A.count = count;
  return isGood;
}

/** Fills both triangles of Q with `sign` times the program's, and tells whether all its entries are valid. */
export function addQuadratic(Q: Triplets, program: Program, sign: number): boolean {
  const { length } = program.scalars;
  const run = packedTerms(program);
  let isGood = true;
  const add = (i: number, j: number, value: number): void => {
    if (i >>> 0 !== i || j >>> 0 !== j || i >= length || j >= length || !Number.isFinite(value))
      isGood = false;
    Q.push(i, j, sign * value);
    if (i !== j) Q.push(j, i, sign * value);
  };
  if (run?.second) {
    for (let k = 0, { index, second, value } = run; k < value.length; k++) add(index[k], second[k], value[k]);
    return isGood;
  }
  const { quadratic = [] } = program;
  for (let k = 0; k < quadratic.length; k++) {
    const entry = quadratic[k];
    if (!Array.isArray(entry) || entry.length !== 3) isGood = false;
    add(entry[0], entry[1], entry[2]);
  }
  return isGood && Array.isArray(quadratic);
}
