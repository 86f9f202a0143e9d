import { show } from "../checks.js";
import { forForms } from "../program/evaluate.js";
import { scalarCount } from "../program/packed-terms.js";
import type { AffineForm, Bounds, Program, ProgramConstraint } from "../program/program.js";
import { dualLength, senseSign } from "../program/shape.js";
import { isPlainCone, validateProgram } from "../program/validate-program.js";
import { runKernel } from "../run-kernel.js";
import { addCone, type Domain, type FlatProgram, freeDomain, ownerOf, startsOf } from "./flat-program.js";
import { flatQuadratic, TermList } from "./flat-terms.js";
import { Triplets } from "./triplets.js";

/** The scalars come first and then the matrices; the rows are laid out as the duals. */
export interface Flattened extends FlatProgram {
  /** A's entries are in the order of their rows: where each row's begin, and where the last one's end. */
  readonly rowStart: Int32Array;
  /** Each constraint's first row, and the number of rows. */
  readonly places: Int32Array;
}

/** A program's numbers as they were given, in typed arrays. Throws an InputError that names its first fault. */
export function flatten(program: Program): Flattened {
  return new ValidProgram(program).flat;
}

/**
 * A program that has passed validation. One pass over its objects both tests and flattens them. Only what that pass
 * is not sure of goes to `validateProgram`, which can word a fault.
 */
export class ValidProgram {
  private arrays: Flattened | undefined = undefined;

  constructor(readonly program: Program) {
    try {
      const pass = new Pass(program);
      // Matrices take room for all their entries, which the dense engine has better use for until it is done.
      if (pass.isSure) this.arrays = pass.flatten();
      if (pass.isSure) return;
    } catch (error) {
      validateProgram(program);
      throw error;
    }
    validateProgram(program);
  }

  get flat(): Flattened {
    this.arrays ??= new Pass(this.program).flatten();
    return this.arrays;
  }
}

class Pass {
  /** Whether all that was seen so far is valid, and free of matrices. */
  isSure: boolean;
  private readonly places: Int32Array;
  private readonly matrixStarts: Int32Array;
  private capacity: number;

  /** Finds the sizes. */
  constructor(private readonly program: Program) {
    const { sense, scalars, matrices, constraints } = program;
    this.isSure =
      isRecord(program) &&
      (sense === "minimize" || sense === "maximize") &&
      [scalars, matrices, constraints].every(Array.isArray) &&
      matrices.length === 0;
    this.matrixStarts = startsOf(matrices, ({ size }) => size * size, scalars.length);
    this.places = new Int32Array(constraints.length + 1);
    this.capacity = termCount(program.objective);
    const reserve = (form: AffineForm): void => {
      this.capacity += termCount(form);
    };
    for (let k = 0, { places } = this; k < constraints.length; k++) {
      const constraint = constraints[k];
      if (constraint.kind === "linear") this.capacity += termCount(constraint.form);
      else {
        this.isSure &&= isRecord(constraint) && isPlainCone(constraint);
        forForms(constraint, reserve);
      }
      places[k + 1] = places[k] + dualLength(constraint);
    }
  }

  flatten(): Flattened {
    const { program, places, matrixStarts } = this;
    const { scalars, matrices, constraints, objective } = program;
    const n = matrixStarts[matrices.length];
    const m = places[constraints.length];
    const sign = senseSign(program);
    const start = new Int32Array(m + 2);
    const terms = new TermList(this.capacity);
    const { Q, isGood } = flatQuadratic(program, n, sign);
    const flat: Flattened = {
      variables: freeDomain(n, (j) => {
        const { name } = j < scalars.length ? scalars[j] : matrices[ownerOf(matrixStarts, j)];
        return `variable ${show(name)}`;
      }),
      rows: freeDomain(m, (i) => `constraint ${show(constraints[ownerOf(places, i)].name)}`),
      A: new Triplets(m, n, this.capacity, undefined, terms.col, terms.value),
      constants: new Float64Array(m),
      Q,
      cost: new Float64Array(n),
      offset: sign * (objective.constant ?? 0),
      rowStart: start.subarray(0, -1),
      places,
    };
    const { A, cost, variables } = flat;
    this.addRows(flat, terms);
    this.addTerms(terms, objective);
    terms.flush();
    start[m + 1] = terms.length;
    // A list whose length lies would lead the kernel out of its arrays.
    const isComplete = terms.length <= A.col.length;
    if (!(isGood && isComplete && runKernel("finishRows", 5, m, n, sign, start, A.row, A.col, A.value, cost)))
      this.isSure = false;
    A.count = start[m];
    for (let j = 0; j < scalars.length; j++) this.setBounds(variables, j, scalars[j]);
    for (let k = 0; k < matrices.length; k++)
      addCone(variables, { kind: "psd", start: matrixStarts[k], length: matrices[k].size ** 2 });
    return flat;
  }

  private addRows(flat: Flattened, terms: TermList): void {
    const { places } = this;
    const { constraints } = this.program;
    for (let k = 0; k < constraints.length; k++) {
      const constraint = constraints[k];
      if (constraint.kind === "linear") {
        this.setBounds(flat.rows, places[k], constraint);
        this.addRow(flat, terms, places[k], constraint.form);
      } else this.addConeRows(flat, terms, constraint, places[k], places[k + 1]);
    }
  }

  private addConeRows(
    flat: Flattened,
    terms: TermList,
    constraint: Exclude<ProgramConstraint, { kind: "linear" }>,
    start: number,
    end: number,
  ): void {
    const exponents =
      constraint.kind === "power" || constraint.kind === "dual_power" ? constraint.exponents : undefined;
    addCone(flat.rows, { kind: constraint.kind, start, length: end - start, exponents });
    if (constraint.kind !== "psd") {
      for (let i = start; i < end; i++) this.addRow(flat, terms, i, constraint.forms[i - start]);
      return;
    }
    const entries: { place: number; form: AffineForm }[] = [];
    forForms(constraint, (form, place) => entries.push({ place, form }));
    for (const { place, form } of entries.sort((a, b) => a.place - b.place))
      this.addRow(flat, terms, start + place, form);
    for (let i = start, { rowStart } = flat; i < end; i++) rowStart[i + 1] ||= rowStart[i];
  }

  private addRow({ constants, rowStart }: Flattened, terms: TermList, row: number, form: AffineForm): void {
    this.addTerms(terms, form);
    if (form.constant) constants[row] += form.constant;
    rowStart[row + 1] = terms.length;
  }

  private addTerms(terms: TermList, form: AffineForm): void {
    const { constant, matrices } = form;
    const isGood = terms.addScalars(form);
    if (!isGood || !isRecord(form) || (constant !== undefined && !Number.isFinite(constant)))
      this.isSure = false;
    if (matrices === undefined || (Array.isArray(matrices) && matrices.length === 0)) return;
    this.isSure = false;
    for (const [k, i, j, value] of matrices) {
      const { size } = this.program.matrices[k];
      terms.add(this.matrixStarts[k] + i * size + j, value);
      if (i !== j) terms.add(this.matrixStarts[k] + j * size + i, value);
    }
  }

  private setBounds(domain: Domain, k: number, item: Bounds): void {
    const { lower, upper } = item;
    if (!isRecord(item)) this.isSure = false;
    if (typeof lower === "number" && lower < Infinity) domain.lower[k] = lower;
    else if (lower !== undefined) this.isSure = false;
    if (typeof upper === "number" && upper > -Infinity) domain.upper[k] = upper;
    else if (upper !== undefined) this.isSure = false;
  }
}

/** True of no list. Null throws. */
function isRecord(value: object): boolean {
  return typeof value === "object" && (value as { length?: unknown }).length === undefined;
}

function termCount(form: AffineForm): number {
  return scalarCount(form) + 2 * (form.matrices?.length ?? 0);
}
