import { svec } from "@sdproj/cones";
import type { Arena, Backend } from "@sdproj/linalg";
import { sparse } from "@sdproj/model";
import { Complement } from "./complement.js";
import { BlockOperator } from "./operator.js";
import type { Elimination } from "./plan.js";

/**
 * The unknowns that one elimination takes out of a solve. With y the neighbours' unknowns, their equations hold T'u:
 *
 *     matrix inequality:  u = z = E (T y - rz)
 *     matrix variable:    u = scales x = rz - E (T y - w),  w = rx / scales - curvature rz
 */
export class EliminatedBlock {
  /** T' E T enters the neighbours' block with this sign. */
  readonly sign: number;
  readonly operator: BlockOperator;
  readonly complement: Complement;
  /** The eliminated unknowns, as indices of the whole system. */
  readonly unknowns: Int32Array;
  private readonly firstRow: number;
  private readonly base: Float64Array;
  private readonly w: Float64Array;
  private readonly u: Float64Array;
  private readonly Ty: Float64Array;
  private readonly y: Float64Array;

  constructor(
    readonly elimination: Elimination,
    columnCount: number,
    backend: Backend,
    arena: Arena,
  ) {
    const { block, variable, neighbours, terms } = elimination;
    const size = svec.triangle(block.order);
    this.sign = variable ? -1 : 1;
    this.operator = new BlockOperator(elimination, backend, arena);
    this.complement = new Complement(terms, this.operator, backend, arena);
    this.firstRow = columnCount + block.start;
    this.unknowns = new Int32Array(variable ? 2 * size : size).map((_, e) => this.firstRow + e);
    if (variable) this.unknowns.set(variable.columns, size);
    [this.base, this.w, this.u, this.Ty] = [0, 1, 2, 3].map(() => new Float64Array(size));
    this.y = new Float64Array(neighbours.length);
  }

  /** Reads this block's part of the right-hand side, and takes T'u at y = 0 from the neighbours' part. */
  reduce(rhs: Float64Array): void {
    const { variable, neighbours, terms } = this.elimination;
    const { base, w, y, firstRow } = this;
    (variable ? base : w).set(rhs.subarray(firstRow, firstRow + w.length));
    if (variable) {
      const { columns, scales } = variable;
      const curvature = variable.curvature + this.elimination.pulls.x;
      for (let e = 0; e < w.length; e++) w[e] = rhs[columns[e]] / scales[e] - curvature * base[e];
    }
    this.Ty.fill(0);
    sparse.addTransposedProduct(y.fill(0), terms, this.response());
    for (let k = 0; k < y.length; k++) rhs[neighbours[k]] -= y[k];
  }

  /** Fills in this block's unknowns from the neighbours'. */
  expand(solution: Float64Array): void {
    const { variable, neighbours, terms } = this.elimination;
    const { base, w, y, Ty, firstRow } = this;
    for (let k = 0; k < y.length; k++) y[k] = solution[neighbours[k]];
    sparse.addProduct(Ty.fill(0), terms, y);
    const u = this.response();
    if (!variable) {
      solution.set(u, firstRow);
      return;
    }
    const { columns, scales } = variable;
    const curvature = variable.curvature + this.elimination.pulls.x;
    for (let e = 0; e < u.length; e++) {
      solution[columns[e]] = u[e] / scales[e];
      solution[firstRow + e] = w[e] - Ty[e] - curvature * (u[e] - base[e]);
    }
  }

  private response(): Float64Array {
    const { base, w, u, Ty, sign } = this;
    let isZero = true;
    for (let e = 0; e < u.length; e++) {
      u[e] = Ty[e] - w[e];
      isZero &&= u[e] === 0;
    }
    if (!isZero) this.operator.apply(u);
    for (let e = 0; e < u.length; e++) u[e] = base[e] + sign * u[e];
    return u;
  }
}
