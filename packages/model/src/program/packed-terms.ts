import type { AffineForm } from "./program.js";

/** A pair takes about 100 bytes and a packed term 12, but packing a form costs about as much as this many pairs. */
const LEAST_PACKED = 6;

/** Arrays grow to this many terms, and further only for one long form. */
const CHUNK = 65_536;

type Pairs = NonNullable<AffineForm["scalars"]>;

/** The terms from `first` up to `end`. Once they have been handed out as `pairs`, which may be changed, those count. */
interface Run {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly first: number;
  readonly end: number;
  pairs?: Pairs;
}

const RUN = Symbol("run");
type Packed = AffineForm & { [RUN]?: Run };

const RELEASED: Run = { index: new Int32Array(0), value: new Float64Array(0), first: 0, end: 0 };

/** An own, enumerable property, so that a packed form can be spread, cloned and written as JSON like any other. */
const SCALARS = {
  enumerable: true,
  get(this: Required<Packed>): Pairs | undefined {
    const run = this[RUN];
    if (run.end > run.first) run.pairs ??= pairsOf(run);
    return run.pairs;
  },
  set(this: Packed, pairs: Pairs | undefined): void {
    this[RUN] = { ...RELEASED, pairs };
  },
};

/** The scalar terms of many forms, in typed arrays. A form makes its list of pairs only if someone reads it. */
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

  /** Gives a form, as its `scalars`, the terms that were added since the last one. */
  close(form: AffineForm): AffineForm {
    const { index, value, first, end } = this;
    if (end - first < LEAST_PACKED) this.end = first;
    else this.first = end;
    return withTerms(form, index, value, first, end);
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

function pairsOf({ index, value, first, end }: Run): Pairs {
  const pairs = new Array<[number, number]>(end - first);
  for (let p = first; p < end; p++) pairs[p - first] = [index[p], value[p]];
  return pairs;
}

/**
 * Gives a form a range of two arrays as its `scalars`, and returns it. The arrays must not change afterwards. The
 * pairs are made only if someone reads them, which a solve does not.
 */
export function withTerms(
  form: { constant?: number; scalars?: Pairs; matrices?: AffineForm["matrices"] },
  index: Int32Array,
  value: Float64Array,
  first: number,
  end: number,
): AffineForm {
  const run: Run = { index, value, first, end, pairs: undefined };
  if (end - first >= LEAST_PACKED)
    return Object.defineProperty(Object.defineProperty(form, "scalars", SCALARS), RUN, {
      value: run,
      writable: true,
    });
  form.scalars = pairsOf(run);
  return form;
}

/** A form's scalar terms, unless they are to be read from its `scalars`. */
export function packedTerms(form: Packed): Run | undefined {
  const run = form[RUN];
  return run?.pairs === undefined ? run : undefined;
}

/** The same terms with another constant. */
export function withConstant(form: AffineForm, constant: number): AffineForm {
  const run = packedTerms(form);
  if (!run) return { ...form, constant };
  return withTerms({ constant, matrices: form.matrices }, run.index, run.value, run.first, run.end);
}

export function scalarCount(form: AffineForm): number {
  const run = packedTerms(form);
  return run ? run.end - run.first : (form.scalars?.length ?? 0);
}

export function forScalars(form: AffineForm, visit: (variable: number, coefficient: number) => void): void {
  const run = packedTerms(form);
  if (run) {
    const { index, value } = run;
    for (let p = run.first; p < run.end; p++) visit(index[p], value[p]);
  } else if (form.scalars) for (const term of form.scalars) visit(term[0], term[1]);
}
