import type { Workspace } from "@sdproj/linalg";
import type { HessianPattern } from "../cone.js";
import { KERNELS, type Kernels } from "../kernel-module.js";
import type { Layout } from "../layout.js";
import { DENSE_SIZE } from "./operator.kernel.js";

/**
 * For each second-order cone, a matrix with the eigenvalue `high` on (1, u), `low` on (1, -u) and `middle` on the
 * rest, where u is a unit vector and low <= middle <= high. The Nesterov-Todd scaling and the Jacobian of the
 * projection both have this form. Where the three are equal, u may be zero.
 */
export class SecondOrderOperator {
  readonly pattern: HessianPattern;
  /** Each cone's high, middle and low. */
  readonly spectrum: Float64Array;
  /** Each cone's u, after one unused entry. */
  readonly axis: Float64Array;
  private readonly kernels: Kernels;

  constructor(
    private readonly layout: Layout,
    space: Workspace,
  ) {
    const { starts, offsets, m } = layout;
    const count = starts.length;
    this.kernels = space.kernels(KERNELS);
    this.spectrum = space.doubles(3 * count);
    this.axis = space.doubles(offsets[count]);
    let entries = 0;
    let extras = 0;
    for (let k = 0; k < count; k++) {
      const size = offsets[k + 1] - offsets[k];
      entries += size <= DENSE_SIZE ? (size * (size + 1)) / 2 : 3 * size + 2;
      if (size > DENSE_SIZE) extras += 2;
    }
    const extraSigns = new Int8Array(extras).fill(1);
    for (let k = 0; k < extras; k += 2) extraSigns[k] = -1;
    this.pattern = { rows: space.integers(entries), columns: space.integers(entries), extraSigns };
    this.kernels.operatorPattern(count, starts, offsets, m, this.pattern.rows, this.pattern.columns);
  }

  multiply(out: Float64Array, v: Float64Array): void {
    const { starts, offsets } = this.layout;
    this.kernels.operatorMultiply(starts.length, starts, offsets, this.axis, this.spectrum, out, v);
  }

  /** The entries of the negated matrix, in the order of `pattern`. */
  negated(values: Float64Array): void {
    const { starts, offsets } = this.layout;
    this.kernels.operatorEntries(starts.length, offsets, this.axis, this.spectrum, values);
  }
}
