/** The variables 0..n-1, in one doubly linked list for each degree. */
export class DegreeQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(n: number) {
    this.head = new Int32Array(n).fill(-1);
    this.next = new Int32Array(n);
    this.previous = new Int32Array(n);
  }

  insert(v: number, degree: number): void {
    const after = this.head[degree];
    this.next[v] = after;
    this.previous[v] = -1;
    if (after >= 0) this.previous[after] = v;
    this.head[degree] = v;
    if (degree < this.least) this.least = degree;
  }

  remove(v: number, degree: number): void {
    const before = this.previous[v];
    const after = this.next[v];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.head[degree] = after;
  }

  /** The queue must not be empty. */
  takeLeast(): number {
    while (this.head[this.least] < 0) this.least++;
    const v = this.head[this.least];
    this.remove(v, this.least);
    return v;
  }
}
