import { packedTerms, quadraticCount, type Run } from "../program/packed-terms.js";
import type { AffineForm, Program } from "../program/program.js";
import { mirror } from "./flatten-loops.js";
import { Triplets } from "./triplets.js";

/** Lays forms' terms end to end. `finishRows` then tests their values. */
export class TermList {
  private col = new Int32Array(16);
  private value = new Float64Array(16);
  length = 0;
  /** Packed terms that lie side by side are copied at once: these are yet to be, from `first` up to `end`. */
  private run: Run | undefined = undefined;
  private end = 0;

  /** Tells whether they are pairs of an integer and a number. */
  addScalars(form: AffineForm): boolean {
    const run = packedTerms(form);
    if (!run) return form.scalars === undefined || this.addPairs(form.scalars);
    if (run.first !== this.end || run.index !== this.run?.index || run.value !== this.run.value) {
      this.reserve(0);
      this.run = run;
    }
    this.end = run.end;
    this.length += run.end - run.first;
    return true;
  }

  add(col: number, value: number): void {
    this.reserve(1);
    this.col[this.length] = col;
    this.value[this.length++] = value;
  }

  /** The terms, as a matrix of this size whose rows are yet to be labelled. */
  finish(height: number, width: number): Triplets {
    this.reserve(0);
    const { col, value, length } = this;
    return new Triplets(height, width, length, undefined, col.subarray(0, length), value.subarray(0, length));
  }

  /** Copies the terms that wait, and makes room for so many more. */
  private reserve(count: number): void {
    if (this.length + count > this.col.length) {
      const { col, value } = this;
      // Room that is never written costs nothing.
      this.col = new Int32Array(2 * (this.length + count));
      this.value = new Float64Array(this.col.length);
      this.col.set(col);
      this.value.set(value);
    }
    if (!this.run) return;
    const { index, value, first } = this.run;
    const at = this.length - (this.end - first);
    this.col.set(index.subarray(first, this.end), at);
    this.value.set(value.subarray(first, this.end), at);
    this.run = undefined;
  }

  private addPairs(pairs: NonNullable<AffineForm["scalars"]>): boolean {
    if (!Array.isArray(pairs)) return false;
    if (pairs.length > 0) this.reserve(pairs.length);
    const { col, value, length } = this;
    let isGood = true;
    for (let p = 0; p < pairs.length; p++) {
      const pair = pairs[p];
      const j = pair[0];
      const coefficient = pair[1];
      if ((j | 0) !== j || typeof coefficient !== "number" || pair.length !== 2 || !Array.isArray(pair))
        isGood = false;
      col[length + p] = j;
      value[length + p] = coefficient;
    }
    this.length += pairs.length;
    return isGood;
  }
}

/** Both triangles of `sign` times the program's Q, among n variables, and whether all its entries are valid. */
export function flatQuadratic(program: Program, n: number, sign: number): { Q: Triplets; isGood: boolean } {
  const length = quadraticCount(program);
  const Q = new Triplets(n, n, 2 * length);
  const run = packedTerms(program);
  if (!run && program.quadratic === undefined) return { Q, isGood: true };
  const { index, second, value, isGood } = run?.second
    ? { index: run.index, second: run.second, value: run.value, isGood: true }
    : unzip(program.quadratic ?? [], Array.isArray(program.quadratic));
  Q.count = mirror(length, program.scalars.length, sign, index, second, value, Q.row, Q.col, Q.value);
  return { Q, isGood: isGood && Q.count >= 0 };
}

function unzip(entries: NonNullable<Program["quadratic"]>, isList: boolean) {
  const index = new Int32Array(entries.length);
  const second = new Int32Array(entries.length);
  const value = new Float64Array(entries.length);
  let isGood = isList;
  for (let k = 0; k < entries.length; k++) {
    const entry = entries[k];
    index[k] = entry[0];
    second[k] = entry[1];
    value[k] = entry[2];
    if (
      index[k] !== entry[0] ||
      second[k] !== entry[1] ||
      typeof entry[2] !== "number" ||
      entry.length !== 3 ||
      !Array.isArray(entry)
    )
      isGood = false;
  }
  return { index, second, value, isGood };
}
