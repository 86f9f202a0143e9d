import { InputError } from "../input-error.js";
import type { AffineForm, Program } from "./program.js";

/** A pair takes about 70 bytes and a packed term 12, but packing a form takes as long as making this many pairs. */
const LEAST_PACKED = 6;
/** Arrays shorter than this save nothing, and plain lists read better in a console. */
const LEAST_STORED = 64;
/** Arrays grow to this many terms, and further only for one long form. */
const CHUNK = 65_536;

/** The terms from `first` up to `end`. Those of a quadratic have a `second` index. */
export interface Run {
  readonly index: Int32Array;
  readonly second: Int32Array | undefined;
  readonly value: Float64Array;
  readonly first: number;
  readonly end: number;
  /** Once the terms have been handed out as a list, which may then be changed, only that counts. */
  list: number[][] | undefined;
}

const RUN = Symbol("run");
type Packed = { [RUN]?: Run | { list: number[][] | undefined } };

/** An own, enumerable property, so that its owner can be spread, cloned and written as JSON like any other object. */
const LIST = {
  enumerable: true,
  configurable: true,
  get(this: Required<Packed>): number[][] | undefined {
    const run = this[RUN];
    if ("index" in run) run.list ??= listOf(run);
    return run.list;
  },
  set(this: Packed, list: number[][] | undefined): void {
    this[RUN] = { list };
  },
};

function listOf({ index, second, value, first, end }: Run): number[][] {
  const list = new Array<number[]>(end - first);
  for (let p = first; p < end; p++)
    list[p - first] = second ? [index[p], second[p], value[p]] : [index[p], value[p]];
  return list;
}

function requireRange(
  isRange: boolean,
  end: number,
  value: Float64Array,
  row: Int32Array,
  col: Int32Array,
): void {
  const areTyped = value instanceof Float64Array && row instanceof Int32Array && col instanceof Int32Array;
  if (isRange && areTyped && end <= Math.min(value.length, row.length, col.length)) return;
  throw new InputError(
    "packed terms need their indices in an Int32Array and their values in a Float64Array, each long enough",
  );
}

function pack<T extends object>(owner: T, key: "scalars" | "quadratic", run: Run, isWorthIt: boolean): T {
  if (isWorthIt)
    Object.defineProperty(Object.defineProperty(owner, key, LIST), RUN, { value: run, writable: true });
  else (owner as Record<string, unknown>)[key] = listOf(run);
  return owner;
}

/**
 * Gives a form a range of two arrays as its `scalars`, and returns it. The arrays must not change afterwards. The
 * pairs are made only if someone reads them, which a solve does not.
 */
export function packTerms(
  form: Omit<AffineForm, "scalars">,
  index: Int32Array,
  value: Float64Array,
  first: number,
  end: number,
): AffineForm {
  requireRange(
    first >= 0 && first <= end && (first | 0) === first && (end | 0) === end,
    end,
    value,
    index,
    index,
  );
  const run = { index, second: undefined, value, first, end, list: undefined };
  return pack(form, "scalars", run, end > first && index.length >= LEAST_STORED);
}

/** As `packTerms`, for the entries of a program's `quadratic`. */
export function packQuadratic(
  program: Omit<Program, "quadratic">,
  row: Int32Array,
  col: Int32Array,
  value: Float64Array,
): Program {
  requireRange(true, value?.length, value, row, col);
  const run = { index: row, second: col, value, first: 0, end: value.length, list: undefined };
  return pack(program, "quadratic", run, value.length >= LEAST_STORED);
}

/** A form's `scalars` or a program's `quadratic`, unless they are to be read from there. */
export function packedTerms(owner: AffineForm | Program): Run | undefined {
  const run = (owner as Packed)[RUN];
  if (run === undefined || run.list !== undefined || !("index" in run)) return undefined;
  // The property may have been deleted, and set again.
  const property = Object.getOwnPropertyDescriptor(owner, run.second ? "quadratic" : "scalars");
  return property?.get === LIST.get ? run : undefined;
}

/** Collects the scalar terms of many forms in typed arrays. */
export class TermStore {
  private index = new Int32Array(8);
  private value = new Float64Array(8);
  private first = 0;
  private end = 0;

  add(index: number, value: number): void {
    if (this.end === this.index.length) this.grow();
    this.index[this.end] = index;
    this.value[this.end++] = value;
  }

  /** The form of the terms that were added since the last one. */
  close(constant: number, matrices: AffineForm["matrices"]): AffineForm {
    const { index, value, first, end } = this;
    if (end - first < LEAST_PACKED) {
      this.end = first;
      const scalars = listOf({ index, second: undefined, value, first, end, list: undefined });
      return { constant, scalars: scalars as [number, number][], matrices };
    }
    this.first = end;
    return packTerms({ constant, matrices }, index, value, first, end);
  }

  /** Finished forms keep the old arrays, so only the open one moves. */
  private grow(): void {
    const { index, value, first, end } = this;
    const length = Math.max(2 * (end - first), Math.min(2 * end, CHUNK));
    [this.index, this.value] = [new Int32Array(length), new Float64Array(length)];
    this.index.set(index.subarray(first));
    this.value.set(value.subarray(first));
    [this.first, this.end] = [0, end - first];
  }
}

/** The same terms with another constant. */
export function withConstant(form: AffineForm, constant: number): AffineForm {
  const run = packedTerms(form);
  if (!run) return { ...form, constant };
  return packTerms({ constant, matrices: form.matrices }, run.index, run.value, run.first, run.end);
}

export function scalarCount(form: AffineForm): number {
  const run = packedTerms(form);
  return run ? run.end - run.first : (form.scalars?.length ?? 0);
}

export function quadraticCount(program: Program): number {
  return packedTerms(program)?.end ?? program.quadratic?.length ?? 0;
}

export function forScalars(form: AffineForm, visit: (variable: number, coefficient: number) => void): void {
  const run = packedTerms(form);
  if (run) {
    const { index, value } = run;
    for (let p = run.first; p < run.end; p++) visit(index[p], value[p]);
  } else if (form.scalars) for (const term of form.scalars) visit(term[0], term[1]);
}
