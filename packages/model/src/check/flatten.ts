import { show } from "../checks.js";
import { forForms } from "../program/evaluate.js";
import type { AffineForm, Bounds, Program, ProgramConstraint } from "../program/program.js";
import { dualLength, senseSign } from "../program/shape.js";
import { isPlainCone, validateProgram } from "../program/validate-program.js";
import { addCone, type Domain, type FlatProgram, freeDomain, ownerOf, startsOf } from "./flat-program.js";
import { flatQuadratic, TermList } from "./flat-terms.js";
import { finishRows } from "./flatten-loops.js";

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

/** Each row's constant, and where its terms begin. */
interface Forms {
  readonly constants: Float64Array;
  readonly start: Int32Array;
}

class Pass {
  /** Whether all that was seen so far is valid, and free of matrices. */
  isSure: boolean;
  private readonly places: Int32Array;
  private readonly matrixStarts: Int32Array;
  private readonly terms = new TermList();

  /** Finds the sizes. */
  constructor(private readonly program: Program) {
    const { sense, scalars, matrices, constraints } = program;
    this.isSure =
      isRecord(program) &&
      (sense === "minimize" || sense === "maximize") &&
      [scalars, matrices, constraints].every(Array.isArray) &&
      matrices.length === 0;
    this.matrixStarts = startsOf(matrices, ({ size }) => size * size, scalars.length);
    const places = new Int32Array(constraints.length + 1);
    for (let k = 0, end = 0; k < constraints.length; k++) {
      const constraint = constraints[k];
      if (constraint.kind === "linear") end++;
      else {
        this.isSure &&= isRecord(constraint) && isPlainCone(constraint);
        end += dualLength(constraint);
      }
      places[k + 1] = end;
    }
    this.places = places;
  }

  flatten(): Flattened {
    const { program, places, matrixStarts, terms } = this;
    const { scalars, matrices, constraints, objective } = program;
    const n = matrixStarts[matrices.length];
    const m = places[constraints.length];
    const sign = senseSign(program);
    const variables = freeDomain(n, (j) => {
      const { name } = j < scalars.length ? scalars[j] : matrices[ownerOf(matrixStarts, j)];
      return `variable ${show(name)}`;
    });
    for (let j = 0; j < scalars.length; j++) this.setBounds(variables, j, scalars[j]);
    for (let k = 0; k < matrices.length; k++)
      addCone(variables, { kind: "psd", start: matrixStarts[k], length: matrices[k].size ** 2 });

    const rows = freeDomain(m, (i) => `constraint ${show(constraints[ownerOf(places, i)].name)}`);
    // The objective comes as one more row.
    const forms = { constants: new Float64Array(m + 1), start: new Int32Array(m + 2) };
    this.addRows(rows, forms);
    this.addForm(forms, m, objective);
    const { constants, start } = forms;
    const A = terms.finish(m, n);
    const cost = new Float64Array(n);
    const areFinite = finishRows(m, n, sign, start, A.row, A.col, A.value, cost);
    A.count = start[m];
    const { Q, isGood } = flatQuadratic(program, n, sign);
    if (!areFinite || !isGood) this.isSure = false;
    const offset = sign * constants[m];
    return {
      variables,
      rows,
      A,
      constants: constants.subarray(0, m),
      Q,
      cost,
      offset,
      rowStart: start.subarray(0, -1),
      places,
    };
  }

  private addRows(rows: Domain, forms: Forms): void {
    const { places } = this;
    const { constraints } = this.program;
    for (let k = 0; k < constraints.length; k++) {
      const constraint = constraints[k];
      const start = places[k];
      if (constraint.kind === "linear") {
        this.setBounds(rows, start, constraint);
        this.addForm(forms, start, constraint.form);
        continue;
      }
      const length = places[k + 1] - start;
      const isPower = constraint.kind === "power" || constraint.kind === "dual_power";
      addCone(rows, {
        kind: constraint.kind,
        start,
        length,
        exponents: isPower ? constraint.exponents : undefined,
      });
      if (constraint.kind === "psd") this.addMatrix(forms, start, constraint);
      else for (let i = 0; i < length; i++) this.addForm(forms, start + i, constraint.forms[i]);
    }
  }

  private addMatrix(forms: Forms, first: number, constraint: ProgramConstraint): void {
    const entries: { place: number; form: AffineForm }[] = [];
    forForms(constraint, (form, place) => entries.push({ place, form }));
    for (const { place, form } of entries.sort((a, b) => a.place - b.place))
      this.addForm(forms, first + place, form);
    for (let i = first, end = first + dualLength(constraint); i < end; i++)
      forms.start[i + 1] ||= forms.start[i];
  }

  private addForm(forms: Forms, row: number, form: AffineForm): void {
    const { terms } = this;
    const { constant = 0, matrices } = form;
    if (!terms.addScalars(form) || !isRecord(form)) this.isSure = false;
    if (constant !== 0) {
      if (!Number.isFinite(constant)) this.isSure = false;
      forms.constants[row] += constant;
    }
    if (matrices !== undefined && !(Array.isArray(matrices) && matrices.length === 0))
      this.addMatrixTerms(matrices);
    forms.start[row + 1] = terms.length;
  }

  private addMatrixTerms(entries: NonNullable<AffineForm["matrices"]>): void {
    this.isSure = false;
    for (const [k, i, j, value] of entries) {
      const { size } = this.program.matrices[k];
      this.terms.add(this.matrixStarts[k] + i * size + j, value);
      if (i !== j) this.terms.add(this.matrixStarts[k] + j * size + i, value);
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
