import { asDoubles } from "../as-doubles.js";
import type { ValidProgram } from "../check/flatten.js";
import type { Triplets } from "../check/triplets.js";
import type { Balance } from "../program/balance.js";
import { quadraticCount } from "../program/packed-terms.js";
import type { AffineForm, ProgramDuals } from "../program/program.js";
import { triangleLength } from "../program/shape.js";
import type { ConicProblem, SparseColumns } from "./conic.js";
import { lowerCone } from "./lower-cones.js";
import { addProduct, gatherUpperTriangle } from "./lowering-loops.js";
import { RowBuilder } from "./row-builder.js";
import { sumRepeats, transpose } from "./sparse.js";
import { VariableLayout } from "./variable-layout.js";

/** A program as a conic problem, with the way back. */
export class LoweredProgram {
  readonly problem: ConicProblem;
  readonly layout: VariableLayout;
  /** Takes z to all the constraints' duals, one after another, with the signs of a minimization. */
  readonly dualMap: SparseColumns;

  constructor(
    readonly valid: ValidProgram,
    balance?: Balance,
  ) {
    const { program, flat } = valid;
    const layout = new VariableLayout(program);
    const rows = new RowBuilder(flat, layout.length);
    for (let k = 0; k < program.matrices.length; k++) {
      const order = program.matrices[k].size;
      rows.cones.push({ kind: "psd", order });
      for (let i = 0; i < triangleLength(order); i++) rows.addVariable(layout.starts[k] + i);
    }
    for (let c = 0, k = 0, { cones } = flat.rows; c < cones.length; c++) {
      while (flat.places[k] < cones[c].start) k++;
      lowerCone(rows, cones[c], balance?.get(k) ?? 1);
    }

    const n = rows.columns;
    const { col, value, cost } = layout.fold(flat);
    const { A, b, dualMap } = rows.finish(col, value);
    const q = new Float64Array(n);
    q.set(cost);
    const problem = { q, constant: flat.offset, A, b, cones: rows.cones };
    this.problem = quadraticCount(program) > 0 ? { P: upperTriangle(flat.Q, n), ...problem } : problem;
    this.layout = layout;
    this.dualMap = dualMap;
  }

  /** A form's coefficients on the problem's variables. */
  gradient(form: AffineForm): Float64Array {
    const out = new Float64Array(this.problem.q.length);
    this.layout.forTerms(form, (column, value) => {
      out[column] += value;
    });
    return out;
  }

  /** The constraints' duals, one after another, with the signs of a minimization. */
  flatDuals(z: Float64Array): Float64Array {
    const { start, index, value } = this.dualMap;
    const { length } = this.problem.b;
    const y = new Float64Array(this.valid.flat.A.height);
    addProduct(length, start, index, value, asDoubles(z, length), y);
    return y;
  }

  /** Views of each constraint's part of y, where those of the linear ones are first multiplied by `sign`. */
  duals(y: Float64Array, sign: 1 | -1): ProgramDuals {
    const { places, rows } = this.valid.flat;
    for (let i = 0; sign < 0 && i < y.length; i++) if (rows.isConic[i] === 0) y[i] = 0 - y[i];
    const { buffer, BYTES_PER_ELEMENT } = y;
    const duals: ProgramDuals = new Array(places.length - 1);
    for (let k = 0; k < duals.length; k++)
      duals[k] = new Float64Array(buffer, BYTES_PER_ELEMENT * places[k], places[k + 1] - places[k]);
    return duals;
  }
}

function upperTriangle({ count, row, col, value }: Triplets, n: number): SparseColumns {
  const next = new Int32Array(n + 2);
  const index = new Int32Array(count);
  const values = new Float64Array(count);
  const isRising = gatherUpperTriangle(count, row, col, value, n, next, index, values);
  const P = { start: next.subarray(0, -1), index: index.slice(0, next[n]), value: values.slice(0, next[n]) };
  return isRising ? P : sumRepeats(transpose(transpose(P, n), n));
}
