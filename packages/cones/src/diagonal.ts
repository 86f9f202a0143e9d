import type { Workspace } from "@sdproj/linalg";
import type { HessianPattern } from "./cone.js";
import { KERNELS, type Kernels } from "./kernel-module.js";
import { type Layout, NO_EXTRA_ROWS } from "./layout.js";
import { SymmetricCone } from "./symmetric.js";

/** What the cones with a diagonal H share. */
export abstract class DiagonalCone extends SymmetricCone {
  readonly pattern: HessianPattern;
  protected readonly rows: Int32Array;
  protected readonly h: Float64Array;
  protected readonly kernels: Kernels;

  constructor({ starts, offsets }: Layout, space: Workspace) {
    super();
    this.kernels = space.kernels(KERNELS);
    this.rows = space.integers(offsets[starts.length]);
    this.kernels.listRows(starts.length, starts, offsets, this.rows);
    this.pattern = { rows: this.rows, columns: this.rows, extraSigns: NO_EXTRA_ROWS };
    this.h = space.doubles(this.rows.length);
  }

  hessian(values: Float64Array): void {
    this.kernels.negate(this.rows.length, values, this.h);
  }

  multiply(out: Float64Array, v: Float64Array): void {
    this.kernels.multiplyRows(this.rows.length, this.rows, out, this.h, v);
  }

  protected fill(v: Float64Array, value: number): void {
    this.kernels.fillRows(this.rows.length, this.rows, v, value);
  }
}
