import type { Domain } from "../check/flat-program.js";
import type { ValidProgram } from "../check/flatten.js";
import type { Triplets } from "../check/triplets.js";
import type { Balance } from "../program/balance.js";
import { quadraticCount } from "../program/packed-terms.js";
import type { AffineForm, ProgramDuals } from "../program/program.js";
import { triangleLength } from "../program/shape.js";
import type { ConicProblem, SparseColumns } from "./conic.js";
import { lowerCone } from "./lower-cones.js";
import { RowBuilder } from "./row-builder.js";
import { addProduct, sumRepeats, transpose } from "./sparse.js";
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
    for (let round = 0; round < 2; round++) {
      const first = rows.length;
      addBounds(rows, flat.rows, false, round === 0);
      addBounds(rows, flat.variables, true, round === 0);
      if (rows.length > first)
        rows.cones.push({ kind: round === 0 ? "zero" : "nonnegative", size: rows.length - first });
    }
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
    return addProduct(new Float64Array(this.valid.flat.A.height), this.dualMap, z);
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

/** Adds the slacks of a domain's equalities, or else those of its inequalities. */
function addBounds(
  rows: RowBuilder,
  { lower, upper }: Domain,
  areVariables: boolean,
  areEqual: boolean,
): void {
  for (let k = 0; k < lower.length; k++) {
    const low = lower[k];
    const high = upper[k];
    if ((low === high) !== areEqual) continue;
    if (low > -Infinity) {
      if (areVariables) rows.addVariable(k, 1, low);
      else rows.addRow(k, 1, low);
    }
    if (high < Infinity && !areEqual) {
      if (areVariables) rows.addVariable(k, -1, high);
      else rows.addRow(k, -1, high);
    }
  }
}

function upperTriangle({ count, row, col, value }: Triplets, n: number): SparseColumns {
  // next[j + 1] moves from the start of column j to its end.
  const next = new Int32Array(n + 2);
  for (let k = 0; k < count; k++) if (row[k] <= col[k]) next[col[k] + 2]++;
  for (let j = 2; j < n + 2; j++) next[j] += next[j - 1];
  const P = {
    start: next.subarray(0, -1),
    index: new Int32Array(next[n + 1]),
    value: new Float64Array(next[n + 1]),
  };
  const lastRow = new Int32Array(n).fill(-1);
  let isRising = true;
  for (let k = 0; k < count; k++) {
    const i = row[k];
    const j = col[k];
    if (i > j) continue;
    if (i <= lastRow[j]) isRising = false;
    lastRow[j] = i;
    P.index[next[j + 1]] = i;
    P.value[next[j + 1]++] = value[k];
  }
  return isRising ? P : sumRepeats(transpose(transpose(P, n), n));
}
