import {
  isIndex,
  isList,
  requireFinite,
  requireList,
  requireNumbers,
  requireObject,
  requireParts,
  requireSize,
  requireSymmetric,
  requireWeights,
  show,
} from "../checks.js";
import { InputError } from "../input-error.js";
import { requireChoice } from "../validate.js";
import { forScalars, packedTerms } from "./packed-terms.js";
import type {
  AffineForm,
  Bounds,
  Program,
  ProgramConstraint,
  ProgramPoint,
  ProgramWeights,
} from "./program.js";
import { dualLength, interval } from "./shape.js";

/** One block of order 10,000, which a solver needs over 10 GB for. Compiling far more would exhaust the heap. */
const MOST_ENTRIES = 1e8;
const KINDS = [
  "linear",
  "second_order",
  "rotated",
  "psd",
  "exponential",
  "dual_exponential",
  "power",
  "dual_power",
];
const NONE: readonly never[] = [];
const PARTS = ["scalars", "matrices", "duals"];

/** Throws an InputError that names the first fault in the program. */
export function validateProgram(program: Program): void {
  requireObject("the program", program);
  requireChoice("sense", program.sense ?? "", ["minimize", "maximize"]);
  for (const key of ["scalars", "matrices", "constraints"] as const) {
    requireList(key, program[key]);
    const index = program[key].findIndex((item) => !isObject(item));
    if (index >= 0) requireObject(`${key}[${index}]`, program[key][index]);
  }
  // Names are worded only where there may be a fault: for a million items that would take longer than all the rest.
  for (const scalar of program.scalars)
    if (!hasGoodBounds(scalar)) validateBounds(`variable ${show(scalar.name)}`, scalar);
  for (const { name, size } of program.matrices) requireSize(`the size of matrix ${show(name)}`, size);
  validateForm("the objective", program.objective, program);
  validateQuadratic(program);
  for (const constraint of program.constraints) validateConstraint(constraint, program);
  validateSize(program);
}

function validateSize({ matrices, constraints }: Program): void {
  let entries = matrices.reduce((sum, { size }) => sum + size ** 2, 0);
  for (const item of constraints) if (item.kind === "psd") entries += item.size ** 2;
  if (entries <= MOST_ENTRIES) return;
  throw new InputError(
    `the program's matrices and cones need ${entries} entries as dense blocks, but the limit is ${MOST_ENTRIES}`,
  );
}

function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && !isList(value);
}

function hasGoodBounds({ lower = -Infinity, upper = Infinity }: Bounds): boolean {
  return (lower === -Infinity || Number.isFinite(lower)) && (upper === Infinity || Number.isFinite(upper));
}

/** True only of a valid form. One with matrix terms is left to `validateForm`. */
function isGoodForm(form: AffineForm, { scalars: { length } }: Program): boolean {
  if (!isObject(form)) return false;
  const { constant = 0, matrices = NONE } = form;
  if (!Number.isFinite(constant) || !Array.isArray(matrices) || matrices.length > 0) return false;
  if (!packedTerms(form) && !(Array.isArray(form.scalars) && form.scalars.findIndex(isNoPair) < 0))
    return false;
  let isGood = true;
  forScalars(form, (variable, value) => {
    isGood &&= isIndex(variable, length) && Number.isFinite(value);
  });
  return isGood;
}

function isNoPair(term: unknown): boolean {
  return !Array.isArray(term) || term.length !== 2;
}

export function validateBounds(what: string, bounds: Bounds): void {
  const [lower, upper] = interval(bounds);
  if (lower !== -Infinity) requireFinite(`the lower bound of ${what}`, lower);
  if (upper !== Infinity) requireFinite(`the upper bound of ${what}`, upper);
}

function validateConstraint(constraint: ProgramConstraint, program: Program): void {
  if (constraint.kind === "linear" && hasGoodBounds(constraint) && isGoodForm(constraint.form, program))
    return;
  const what = `constraint ${show(constraint.name)}`;
  requireChoice(`the kind of ${what}`, constraint.kind ?? "", KINDS);
  if (constraint.kind === "linear") {
    validateBounds(what, constraint);
    validateForm(what, constraint.form, program);
  } else if (constraint.kind === "psd") {
    requireSize(`the size of ${what}`, constraint.size);
    requireList(`the entries of ${what}`, constraint.entries);
    for (const entry of constraint.entries) {
      requireList(`an entry of ${what}`, entry, 3);
      validatePosition(what, entry[0], entry[1], constraint.size);
      validateForm(what, entry[2], program);
    }
  } else {
    requireList(`the forms of ${what}`, constraint.forms);
    if (constraint.kind.endsWith("exponential")) requireList(`the forms of ${what}`, constraint.forms, 3);
    let least = constraint.kind === "rotated" ? 2 : 1;
    if (constraint.kind === "power" || constraint.kind === "dual_power") {
      validateExponents(what, constraint.exponents);
      least = constraint.exponents.length;
    }
    if (constraint.forms.length < least) throw new InputError(`${what} needs ${least} or more forms`);
    for (const form of constraint.forms) validateForm(what, form, program);
  }
}

/** True only of a cone other than a psd one whose kind, exponents and number of forms are valid. */
export function isPlainCone(constraint: Exclude<ProgramConstraint, { kind: "linear" }>): boolean {
  if (constraint.kind === "psd" || !Array.isArray(constraint.forms)) return false;
  const { length } = constraint.forms;
  if (constraint.kind === "power" || constraint.kind === "dual_power")
    return (
      Array.isArray(constraint.exponents) &&
      areExponents(constraint.exponents) &&
      length >= constraint.exponents.length
    );
  const { kind } = constraint;
  if (kind === "exponential" || kind === "dual_exponential") return length === 3;
  return kind === "second_order" ? length >= 1 : kind === "rotated" && length >= 2;
}

function areExponents(exponents: readonly number[]): boolean {
  return exponents.length > 0 && exponents.every((a) => Number.isFinite(a) && a > 0);
}

function validateExponents(what: string, exponents: readonly number[]): void {
  requireList(`the exponents of ${what}`, exponents);
  if (areExponents(exponents)) return;
  throw new InputError(`${what} needs one or more exponents, all positive and finite`);
}

function validateQuadratic({ quadratic = [], scalars }: Program): void {
  requireList("quadratic", quadratic);
  for (const entry of quadratic) {
    requireList("an entry of quadratic", entry, 3);
    validatePosition("the quadratic objective", entry[0], entry[1], scalars.length);
    requireFinite("a coefficient of the quadratic objective", entry[2]);
  }
}

export function validateForms(
  what: string,
  forms: readonly AffineForm[] | undefined,
  program: Program,
): void {
  if (forms === undefined) return;
  requireList(what, forms);
  for (const [k, form] of forms.entries()) validateForm(`${what}[${k}]`, form, program);
}

function validateForm(what: string, form: AffineForm, program: Program): void {
  if (isGoodForm(form, program)) return;
  requireObject(`the form of ${what}`, form);
  const { constant = 0, scalars = [], matrices = [] } = form;
  requireFinite(`the constant of ${what}`, constant);
  for (const [key, terms, length] of [
    ["scalars", scalars, 2],
    ["matrices", matrices, 4],
  ] as const) {
    const [aTerm, aCoefficient] = [`a term of ${what}`, `a coefficient of ${what}`];
    requireList(`the ${key} of ${what}`, terms);
    for (const term of terms) {
      requireList(aTerm, term, length);
      if (!isIndex(term[0], program[key].length)) {
        throw new InputError(`${what} uses ${key}[${show(term[0])}], which the program does not have`);
      }
      requireFinite(aCoefficient, term[length - 1]);
    }
  }
  for (const [variable, i, j] of matrices) validatePosition(what, i, j, program.matrices[variable].size);
}

function validatePosition(what: string, i: number, j: number, size: number): void {
  if (isIndex(i, size) && isIndex(j, size)) return;
  throw new InputError(`${what} uses entry (${show(i)}, ${show(j)}), but indices run from 0 to ${size - 1}`);
}

/** Throws an InputError unless the parts that are given are finite, symmetric and of the program's shape. */
export function validatePoint(what: string, program: Program, point: ProgramPoint): void {
  requireParts(what, point, PARTS);
  const { scalars, matrices, duals } = point;
  if (scalars !== undefined) requireNumbers(`${what}.scalars`, scalars, program.scalars.length);
  if (matrices !== undefined) {
    requireList(`${what}.matrices`, matrices, program.matrices.length);
    for (const [k, { size }] of program.matrices.entries())
      requireSymmetric(`${what}.matrices[${k}]`, matrices[k], size);
  }
  if (duals === undefined) return;
  requireList(`${what}.duals`, duals, program.constraints.length);
  for (const [k, constraint] of program.constraints.entries()) {
    if (constraint.kind === "psd") requireSymmetric(`${what}.duals[${k}]`, duals[k], constraint.size);
    else requireNumbers(`${what}.duals[${k}]`, duals[k], dualLength(constraint));
  }
}

export function validateProgramWeights(program: Program, weights: ProgramWeights): void {
  requireParts("weights", weights, PARTS);
  const { scalars, matrices, duals } = weights;
  if (scalars !== undefined) requireWeights("weights.scalars", scalars, program.scalars.length);
  if (matrices !== undefined) requireWeights("weights.matrices", matrices, program.matrices.length);
  if (duals !== undefined) requireWeights("weights.duals", duals, program.constraints.length);
}
