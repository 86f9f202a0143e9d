import type { Cone, Hessian } from "@sdproj/cones";
import { type Backend, type SparseLdl, Workspace } from "@sdproj/linalg";
import type { SparseColumns } from "@sdproj/model";
import { assemble } from "./assemble.js";
import { KERNELS, type Kernels } from "./kernel-module.js";
import { Refinement } from "./refinement.js";
import { chooseFactorization, type Factorization } from "./schur/index.js";

/** No exact pivot is below the regularization, so one below this share of it is rounding. */
const LEAST_PIVOT = 0.1;
/** Takes the place of such a pivot, which drops its unknown. A small one would magnify the rounding instead. */
const HUGE_PIVOT = 1e30;

/** The range of the regularization, and where it starts. Rounding grows as its inverse, and refinement's work with it. */
const REGULARIZATION = { least: 1e-13, first: 1e-9, most: 1e-7, last: 1e-4 };

/** A residual this many times its tolerance spoils a step. */
const FAR_SHORT = 100;
/** A regularization is lowered tenfold, and should then still be ten times one that failed. */
const SAFE_DISTANCE = 100;

interface Data {
  readonly P: SparseColumns;
  readonly A: SparseColumns;
  readonly b: Float64Array;
  /** What the pulls on x will be multiples of. An uneven one keeps a matrix variable from being eliminated. */
  readonly pullShape?: Float64Array;
}

/** The Newton system [P A'; A -H] of a conic program, where the cones supply H. Release it afterwards. */
export class KktSystem {
  /** The right-hand side, which the caller fills, and the solution. */
  readonly rhs: { readonly x: Float64Array; readonly z: Float64Array };
  readonly solution: { readonly x: Float64Array; readonly z: Float64Array };
  /** Whether `factorAndSolve` came near its tolerance. */
  isSolved = true;
  private readonly regularization = { x: REGULARIZATION.first, z: REGULARIZATION.first };
  private readonly columnStarts: Int32Array;
  private droppedPivots = 0;
  /** The product of the two regularizations when rounding last spoiled pivots. */
  private spoiledProduct = 0;
  /** The rows of semidefinite cones, whose equations a solve meets by substitution. */
  private readonly eliminatedRows: Int32Array;
  private readonly eliminatedColumns: Int32Array;
  private readonly eliminations: Factorization["eliminations"];
  private pulls?: { readonly P: Float64Array; z: Float64Array };
  private readonly hessians: readonly Hessian[];
  private readonly space: Workspace;
  private readonly kernels: Kernels;
  private readonly ldl: SparseLdl;
  private readonly refinement: Refinement;
  private readonly slots: Int32Array[];
  private readonly entries: Float64Array;
  private readonly shift: Float64Array;
  private readonly wholeRhs: Float64Array;
  private readonly wholeSolution: Float64Array;

  constructor({ P, A, b, pullShape }: Data, cones: readonly Cone[], backend: Backend) {
    const [n, m] = [A.start.length - 1, b.length];
    const { hessians, eliminations, eliminatedRows, eliminatedColumns, create } = chooseFactorization(
      P,
      A,
      m,
      cones,
      pullShape,
    );
    this.eliminations = eliminations;
    this.hessians = hessians;
    this.eliminatedRows = eliminatedRows;
    this.eliminatedColumns = eliminatedColumns;
    this.space = new Workspace(backend);
    this.kernels = this.space.kernels(KERNELS);
    const scratch = new Workspace(backend);
    let ldl: SparseLdl | undefined;
    try {
      const patterns = hessians.map((hessian) => hessian.pattern);
      const { pattern, values, signs, slots } = assemble(P, A, m, patterns, this.space, scratch);
      this.ldl = ldl = create(backend, pattern, signs);
      this.ldl.values.set(values);
      scratch.release();
      this.slots = slots;
      this.columnStarts = pattern.start;
      this.entries = this.space.doubles(Math.max(0, ...slots.map(({ length }) => length)));
      this.shift = this.space.doubles(pattern.order);
      this.wholeRhs = this.space.doubles(pattern.order);
      this.wholeSolution = this.space.doubles(pattern.order);
      this.refinement = new Refinement(this.ldl, pattern.order, this.space);
    } catch (error) {
      for (const held of [ldl, scratch, this.space]) held?.release();
      throw error;
    }
    const split = (whole: Float64Array) => ({ x: whole.subarray(0, n), z: whole.subarray(n, n + m) });
    this.rhs = split(this.wholeRhs);
    this.solution = split(this.wholeSolution);
  }

  /**
   * From the next factorization on, P + diag(ex) stands for P and H + diag(ez) for H. Unlike the regularization, these
   * are not refined away. ez must be constant over each semidefinite cone.
   */
  setPulls(ex: Float64Array, ez: Float64Array): void {
    const { values } = this.ldl;
    const ends = this.columnStarts.subarray(1);
    this.pulls = { P: this.pulls?.P ?? ex.map((_, j) => values[ends[j] - 1]), z: ez.slice() };
    for (let j = 0; j < ex.length; j++) values[ends[j] - 1] = this.pulls.P[j] + ex[j];
    for (const { block, variable, pulls } of this.eliminations) {
      pulls.x = variable ? ex[variable.columns[0]] / variable.scales[0] ** 2 : 0;
      pulls.z = ez[block.start];
    }
    for (const i of this.eliminatedRows) this.pulls.z[i] = 0;
  }

  /** Factors [P + d, A'; A, -(H + e)] with the cones' present H. Returns false if the factor is not finite. */
  factor(d: number, e = d): boolean {
    const { entries, ldl } = this;
    const { values } = ldl;
    for (let k = 0; k < this.hessians.length; k++) {
      this.hessians[k].hessian(entries);
      this.kernels.scatter(this.slots[k].length, entries, this.slots[k], values);
    }
    const n = this.rhs.x.length;
    this.pulls?.z.forEach((pull, i) => {
      values[this.columnStarts[n + i + 1] - 1] -= pull;
    });
    this.kernels.setShift(n, this.rhs.z.length, d, e, this.columnStarts, values, this.shift);
    // What is eliminated is definite without a shift.
    for (let k = 0; k < this.eliminatedColumns.length; k++) this.shift[this.eliminatedColumns[k]] = 0;
    for (let k = 0; k < this.eliminatedRows.length; k++) this.shift[n + this.eliminatedRows[k]] = 0;
    this.droppedPivots = ldl.factor(this.shift, LEAST_PIVOT * Math.min(d, e || d), HUGE_PIVOT);
    return this.droppedPivots >= 0;
  }

  /**
   * Factors and solves with a regularization of its own choice. Where refinement falls short, the block with the
   * larger residual gets less the next time. If rounding spoiled pivots, the other block gets more at once.
   */
  factorAndSolve(tolerance: number): boolean {
    const { regularization: sizes } = this;
    while (Math.max(sizes.x, sizes.z) <= REGULARIZATION.last) {
      if (!this.factor(sizes.x, sizes.z)) {
        [sizes.x, sizes.z] = [30 * sizes.x, 30 * sizes.z];
        continue;
      }
      const error = this.solve(tolerance);
      this.isSolved = error <= FAR_SHORT * tolerance;
      if (error <= tolerance) return true;
      const n = this.rhs.x.length;
      const worse = this.kernels.maxNorm(n, this.refinement.residual) >= error ? "x" : "z";
      const other = worse === "x" ? "z" : "x";
      if (this.droppedPivots === 0) {
        // Near enough is better than a return to where pivots were spoiled, which costs a factorization.
        if (!this.isSolved || sizes.x * sizes.z > SAFE_DISTANCE * this.spoiledProduct)
          sizes[worse] = Math.max(REGULARIZATION.least, sizes[worse] / 10);
        return true;
      }
      this.spoiledProduct = sizes.x * sizes.z;
      if (this.isSolved || Math.min(sizes.x, sizes.z) > REGULARIZATION.most) return true;
      sizes[sizes[other] > REGULARIZATION.most ? worse : other] *= 30;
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

  /** The operations of a factorization over those of a solve. */
  get solvesPerFactor(): number {
    return this.ldl.flops / (4 * (this.ldl.nonzeros + this.shift.length));
  }

  /** log |det| of the matrix that was factored. */
  logDeterminant(): number {
    return this.ldl.logDeterminant();
  }

  release(): void {
    this.ldl.release();
    this.space.release();
  }
}
