import type { Problem } from "@sdproj/model";

/** How many entries of each kind every row has. One pass over A tells most rules that they have nothing to do. */
export class RowTally {
  /** Per row: positive diagonal, negative diagonal and off-diagonal entries. */
  private readonly counts: Int32Array;

  constructor(private readonly problem: Problem) {
    this.counts = new Int32Array(3 * problem.b.length);
    this.add(0, problem.A.value.length, 1);
  }

  remove(entry: number): void {
    this.add(entry, entry + 1, -1);
  }

  isEmpty(k: number): boolean {
    return this.counts[3 * k] === 0 && this.counts[3 * k + 1] === 0 && this.isDiagonal(k);
  }

  isDiagonal(k: number): boolean {
    return this.counts[3 * k + 2] === 0;
  }

  /** The sign that the row's diagonal entries share, if they do and b_k does not have it too. Otherwise 0. */
  opposedSign(k: number): number {
    const sign = Math.sign(this.counts[3 * k]) - Math.sign(this.counts[3 * k + 1]);
    return sign * this.problem.b[k] <= 0 ? sign : 0;
  }

  private add(from: number, to: number, change: number): void {
    const { constraint, row, col, value } = this.problem.A;
    const { counts } = this;
    for (let e = from; e < to; e++) {
      counts[3 * constraint[e] + (row[e] !== col[e] ? 2 : value[e] > 0 ? 0 : 1)] += change;
    }
  }
}
