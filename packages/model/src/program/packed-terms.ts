import type { AffineForm } from "./program.js";

/** A pair takes about 100 bytes and a packed term 12, but packing a form costs about as much as this many pairs. */
const LEAST_PACKED = 6;

/** Arrays grow to this many terms, and further only for one long form. */
const CHUNK = 65_536;

type Pairs = NonNullable<AffineForm["scalars"]>;

interface Run {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly first: number;
  readonly end: number;
  pairs?: Pairs;
}

const RUN = Symbol("run");
type Packed = AffineForm & { readonly [RUN]?: Run };

/** An own, enumerable property, so that a packed form can be spread, cloned and written as JSON like any other. */
const SCALARS = {
  enumerable: true,
  get(this: Required<Packed>): Pairs {
    const run = this[RUN];
    run.pairs ??= pairsOf(run);
    return run.pairs;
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

  /** The form of the terms that were added since the last one. */
  close(constant: number, matrices: AffineForm["matrices"]): AffineForm {
    const { index, value, first, end } = this;
    const run: Run = { index, value, first, end, pairs: undefined };
    if (end - first < LEAST_PACKED) {
      this.end = first;
      return { constant, scalars: pairsOf(run), matrices };
    }
    this.first = end;
    return packed(constant, matrices, run);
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

function packed(constant: number, matrices: AffineForm["matrices"], run: Run): AffineForm {
  return Object.defineProperty(Object.defineProperty({ constant, matrices }, "scalars", SCALARS), RUN, {
    value: run,
  });
}

/** The same terms with another constant. */
export function withConstant(form: Packed, constant: number): AffineForm {
  const run = form[RUN];
  return run ? packed(constant, form.matrices, run) : { ...form, constant };
}

export function isPacked(form: Packed): boolean {
  return form[RUN] !== undefined;
}

export function scalarCount(form: Packed): number {
  const run = form[RUN];
  return run ? run.end - run.first : (form.scalars?.length ?? 0);
}

export function forScalars(form: Packed, visit: (variable: number, coefficient: number) => void): void {
  const run = form[RUN];
  if (run) {
    const { index, value } = run;
    for (let p = run.first; p < run.end; p++) visit(index[p], value[p]);
  } else if (form.scalars) for (const term of form.scalars) visit(term[0], term[1]);
}
