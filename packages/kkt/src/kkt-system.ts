import type { Cone, Hessian } from "@sdproj/cones";
import type { Arena, Backend, SparseLdl } from "@sdproj/linalg";
import type { SparseColumns } from "@sdproj/model";
import { assemble } from "./assemble.js";
import { Refinement } from "./refinement.js";
import { chooseFactorization } from "./schur/index.js";

/** No exact pivot is below the regularization, so one below this share of it is rounding. */
const LEAST_PIVOT = 0.1;
/** Takes the place of such a pivot, which drops its unknown. A small one would magnify the rounding instead. */
const HUGE_PIVOT = 1e30;

/** The range of the regularization, and where it starts. Rounding grows as its inverse, and refinement's work with it. */
const REGULARIZATION = { least: 1e-13, first: 1e-9, most: 1e-7, last: 1e-4 };

/** The Newton system [P A'; A -H] of a conic program, where the cones supply H. Release it afterwards. */
export class KktSystem {
  /** The right-hand side, which the caller fills, and the solution. */
  readonly rhs: { readonly x: Float64Array; readonly z: Float64Array };
  readonly solution: { readonly x: Float64Array; readonly z: Float64Array };
  private regularization = REGULARIZATION.first;
  private droppedPivots = 0;
  /** The rows of semidefinite cones, whose equations a solve meets by substitution. */
  private readonly eliminatedRows: Int32Array;
  private readonly eliminatedColumns: Int32Array;
  private readonly hessians: readonly Hessian[];
  private readonly arena: Arena;
  private readonly ldl: SparseLdl;
  private readonly refinement: Refinement;
  private readonly slots: Int32Array[];
  private readonly entries: Float64Array;
  private readonly shift: Float64Array;
  private readonly wholeRhs: Float64Array;
  private readonly wholeSolution: Float64Array;

  constructor(
    { P, A, b }: { readonly P: SparseColumns; readonly A: SparseColumns; readonly b: Float64Array },
    cones: readonly Cone[],
    backend: Backend,
  ) {
    const [n, m] = [A.start.length - 1, b.length];
    const { hessians, eliminatedRows, eliminatedColumns, create } = chooseFactorization(P, A, m, cones);
    this.hessians = hessians;
    this.eliminatedRows = eliminatedRows;
    this.eliminatedColumns = eliminatedColumns;
    const { pattern, values, signs, slots } = assemble(
      P,
      A,
      m,
      hessians.map((hessian) => hessian.pattern),
    );
    this.ldl = create(backend, pattern, signs);
    this.ldl.values.set(values);
    this.slots = slots;
    this.entries = new Float64Array(Math.max(0, ...slots.map(({ length }) => length)));
    this.arena = backend.arena();
    this.shift = this.arena.doubles(pattern.order);
    this.wholeRhs = this.arena.doubles(pattern.order);
    this.wholeSolution = this.arena.doubles(pattern.order);
    const split = (whole: Float64Array) => ({ x: whole.subarray(0, n), z: whole.subarray(n, n + m) });
    this.rhs = split(this.wholeRhs);
    this.solution = split(this.wholeSolution);
    this.refinement = new Refinement(this.ldl, pattern.order, backend, this.arena);
  }

  /** Factors [P + d, A'; A, -(H + e)] with the cones' present H. Returns false if the factor is not finite. */
  factor(d: number, e = d): boolean {
    const { entries, ldl } = this;
    const { values } = ldl;
    for (const [k, cone] of this.hessians.entries()) {
      const slots = this.slots[k];
      cone.hessian(entries);
      for (let p = 0; p < slots.length; p++) values[slots[p]] = entries[p];
    }
    const n = this.rhs.x.length;
    this.shift.fill(d, 0, n).fill(-e, n, n + this.rhs.z.length);
    // What is eliminated is definite without a shift.
    for (const j of this.eliminatedColumns) this.shift[j] = 0;
    for (const i of this.eliminatedRows) this.shift[n + i] = 0;
    this.droppedPivots = ldl.factor(this.shift, LEAST_PIVOT * d, HUGE_PIVOT);
    return this.droppedPivots >= 0;
  }

  /**
   * Factors and solves with a regularization of its own choice. Where refinement falls short, that is raised if
   * rounding spoiled pivots, and otherwise lowered for the next time.
   */
  factorAndSolve(tolerance: number): boolean {
    for (; this.regularization <= REGULARIZATION.last; this.regularization *= 30) {
      if (!this.factor(this.regularization)) continue;
      const error = this.solve(tolerance);
      if (error <= tolerance) return true;
      if (this.droppedPivots === 0) {
        this.regularization = Math.max(REGULARIZATION.least, this.regularization / 10);
        return true;
      }
      if (error <= 100 * tolerance || this.regularization > REGULARIZATION.most) return true;
    }
    return false;
  }

  /**
   * Refines the regularization away until no residual exceeds `tolerance`, or it stops helping. Returns the largest
   * residual. With an infinite tolerance it does not refine.
   */
  solve(tolerance: number): number {
    return this.refinement.solve(this.wholeSolution, this.wholeRhs, tolerance);
  }

  /** log |det| of the matrix that was factored. */
  logDeterminant(): number {
    return this.ldl.logDeterminant();
  }

  release(): void {
    this.ldl.release();
    this.arena.release();
  }
}
