import { estimateMemory } from "@sdproj/ipm";
import type { Backend } from "@sdproj/linalg";
import {
  type BlockMatrix,
  type ConicPoint,
  type ConicProblem,
  type Point,
  type Problem,
  sparse,
} from "@sdproj/model";

/** From this many rows on, a dense Schur matrix costs more than the sparse core's further iterations... */
const MANY_ROWS = 400;
/** ...unless more than this share of the coefficients are there. */
const SPARSE = 0.05;

/** A problem whose variables are all scalars, as the sparse conic core takes it: x = X, s = (0, X), z = (-y, S). */
export class LinearProgram {
  /** The number of variables. */
  readonly count: number;
  private readonly first: number[] = [];

  private constructor(private readonly problem: Problem) {
    this.count = problem.blocks.reduce((count, { size }) => {
      this.first.push(count);
      return count + size;
    }, 0);
  }

  static of(problem: Problem): LinearProgram | undefined {
    const isLinear = problem.blocks.every(({ kind, size }) => kind === "diagonal" || size === 1);
    return isLinear && problem.b.length > 0 ? new LinearProgram(problem) : undefined;
  }

  /** Whether the sparse core should go first. It shows no iterates, so with a listener it does so only if it must. */
  prefersSparse(backend: Backend, showsIterates: boolean): boolean {
    const { A, b } = this.problem;
    const isSparse = b.length >= MANY_ROWS && A.value.length <= SPARSE * b.length * this.count;
    return (isSparse && !showsIterates) || !this.fitsDense(backend);
  }

  fitsDense(backend: Backend): boolean {
    return estimateMemory(this.problem, 0, 2) <= backend.capacity;
  }

  toConic(): ConicProblem {
    const { count: n, first, problem } = this;
    const { A, C } = problem;
    const m = problem.b.length;
    const entries = new sparse.Triplets();
    for (let e = 0; e < A.value.length; e++)
      if (A.value[e] !== 0) entries.add(A.constraint[e], first[A.block[e]] + A.row[e], A.value[e]);
    for (let j = 0; j < n; j++) entries.add(m + j, j, -1);
    const [q, b] = [new Float64Array(n), new Float64Array(m + n)];
    for (let e = 0; e < C.value.length; e++) q[first[C.block[e]] + C.row[e]] = C.value[e];
    b.set(problem.b);
    const cones = [
      { kind: "zero", size: m },
      { kind: "nonnegative", size: n },
    ] as const;
    return { q, A: entries.toColumns(m + n, n), b, cones };
  }

  toPoint({ x, z }: Pick<ConicPoint, "x" | "z">): Point {
    const m = this.problem.b.length;
    return {
      X: this.toBlocks(x),
      y: z.slice(0, m).map((value) => 0 - value),
      S: this.toBlocks(z.subarray(m)),
    };
  }

  private toBlocks(values: Float64Array): BlockMatrix {
    return this.problem.blocks.map(({ size }, j) =>
      values.subarray(this.first[j], this.first[j] + size).map((value) => Math.max(value, 0)),
    );
  }
}
