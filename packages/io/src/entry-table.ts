import { type AffineForm, InputError, type Program, packQuadratic, packTerms } from "@sdproj/model";

const FIRST_CAPACITY = 64;

/** Entries of numbered block matrices as a file lists them, each with the line that gave it. */
export class EntryTable {
  length = 0;
  /** Matrix, block, row, column and line of each entry in turn. */
  private fields = new Int32Array(5 * FIRST_CAPACITY);
  private values = new Float64Array(FIRST_CAPACITY);
  private lastMatrix = 0;

  add(matrix: number, block: number, row: number, col: number, value: number, line: number): void {
    if (this.length === this.values.length) this.grow();
    const { fields } = this;
    const at = 5 * this.length;
    if (matrix > this.lastMatrix) this.lastMatrix = matrix;
    fields[at] = matrix;
    fields[at + 1] = block;
    fields[at + 2] = row;
    fields[at + 3] = col;
    fields[at + 4] = line;
    this.values[this.length++] = value;
  }

  /** Adds an entry of a symmetric matrix, given in either triangle, to the upper one. */
  addSymmetric(matrix: number, block: number, i: number, j: number, value: number, line: number): void {
    this.add(matrix, block, Math.min(i, j), Math.max(i, j), value, line);
  }

  /** Visits the nonzero entries. */
  forEach(visit: (matrix: number, block: number, row: number, col: number, value: number) => void): void {
    const { fields, values } = this;
    for (let k = 0, at = 0; k < this.length; k++, at += 5) {
      if (values[k] !== 0) visit(fields[at], fields[at + 1], fields[at + 2], fields[at + 3], values[k]);
    }
  }

  /**
   * Sorts the nonzeros into `count` rows, where an entry's matrix is its row and its block is its variable. Returns a
   * function that gives a form the terms of a row.
   */
  termsByRow(count: number): (form: Omit<AffineForm, "scalars">, row: number) => AffineForm {
    const { fields, values, length } = this;
    const start = new Int32Array(count + 1);
    for (let k = 0; k < length; k++) if (values[k] !== 0) start[fields[5 * k]]++;
    for (let i = 0; i < count; i++) start[i + 1] += start[i];
    const [index, value] = [new Int32Array(start[count]), new Float64Array(start[count])];
    for (let k = length - 1; k >= 0; k--) {
      if (values[k] === 0) continue;
      const p = --start[fields[5 * k]];
      index[p] = fields[5 * k + 1];
      value[p] = values[k];
    }
    return (form, row) => packTerms(form, index, value, start[row], start[row + 1]);
  }

  /** Gives a program any nonzeros as its `quadratic`, or with `isMirrored` those of the upper triangle. */
  asQuadratic(program: Program, isMirrored = false): Program {
    const [rows, cols, values] = [
      new Int32Array(this.length),
      new Int32Array(this.length),
      new Float64Array(this.length),
    ];
    let count = 0;
    this.forEach((_matrix, _block, row, col, value) => {
      if (isMirrored && row > col) return;
      rows[count] = row;
      cols[count] = col;
      values[count++] = value;
    });
    return count > 0 ? packQuadratic(program, rows, cols, values.subarray(0, count)) : program;
  }

  /** Throws on the first position that is given twice. Tools disagree on what that means. */
  refuseRepeats(
    describe: (matrix: number, block: number, row: number, col: number) => string,
    toLine = (stored: number, _matrix: number): number => stored,
  ): void {
    if (this.ascendsInEachMatrix()) return;
    const { fields } = this;
    const mask = 2 ** Math.ceil(Math.log2(2 * this.length)) - 1;
    // Open addressing. A slot holds the offset just past an entry, so zero means free.
    const slots = new Int32Array(mask + 1);
    for (let at = 0; at < 5 * this.length; at += 5) {
      let hash = 0;
      for (let k = 0; k < 4; k++) {
        hash = Math.imul(hash ^ fields[at + k], 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      let slot = hash & mask;
      for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
        const other = slots[slot] - 5;
        let same = 0;
        while (same < 4 && fields[other + same] === fields[at + same]) same++;
        if (same < 4) continue;
        const what = describe(fields[at], fields[at + 1], fields[at + 2], fields[at + 3]);
        const [first, second] = [other, at].map((entry) => toLine(fields[entry + 4], fields[entry]));
        throw new InputError(`repeated entry: ${what} is also on line ${first}`, second);
      }
      slots[slot] = at + 5;
    }
  }

  /** Most files list entries by rows or by columns, which rules out a repeat in one pass. */
  private ascendsInEachMatrix(): boolean {
    const { fields } = this;
    // The offset just past each matrix's last entry.
    const ends = new Int32Array(this.lastMatrix + 1);
    for (let at = 0; at < 5 * this.length; at += 5) {
      const last = ends[fields[at]] - 5;
      ends[fields[at]] = at + 5;
      if (last < 0) continue;
      const order =
        fields[at + 1] - fields[last + 1] ||
        fields[at + 2] - fields[last + 2] ||
        fields[at + 3] - fields[last + 3];
      if (order <= 0) return false;
    }
    return true;
  }

  private grow(): void {
    const { fields, values } = this;
    this.fields = new Int32Array(4 * fields.length);
    this.values = new Float64Array(4 * values.length);
    this.fields.set(fields);
    this.values.set(values);
  }
}
