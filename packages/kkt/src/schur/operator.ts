import { svec } from "@sdproj/cones";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Elimination } from "./plan.js";

const AT_START = [0];

/**
 * The map E in the middle of an elimination's T' E T. It takes V to F (weights o F'VF) F', and is always applied
 * through these factors, since F F' has lost half the digits of its small eigenvalues.
 */
export class BlockOperator {
  readonly n: number;
  readonly F: Float64Array;
  /** Undefined where all are 1. */
  weights: Float64Array | undefined;
  /** The matrix that the methods work on. */
  readonly V: Float64Array;
  private readonly ownWeights: Float64Array;
  private readonly product: Float64Array;

  constructor(
    private readonly elimination: Elimination,
    private readonly backend: Backend,
    arena: Arena,
  ) {
    this.n = elimination.block.order;
    [this.F, this.V, this.ownWeights, this.product] = [0, 1, 2, 3].map(() => arena.doubles(this.n * this.n));
  }

  /** Takes up the cone's present H. */
  update(): void {
    const { block, variable, pulls } = this.elimination;
    const { F, ownWeights } = this;
    const curvature = (variable?.curvature ?? 0) + pulls.x;
    F.set(variable || pulls.z ? block.R : block.Q);
    const h = block.weights() ?? (curvature || pulls.z ? this.diagonalize(F, ownWeights) : undefined);
    this.weights = h && ownWeights;
    if (!h) return;
    for (let i = 0; i < h.length; i++) {
      const whole = h[i] + pulls.z;
      ownWeights[i] = variable ? whole / (1 + curvature * whole) : 1 / whole;
    }
  }

  /** v = E v, in svec coordinates. */
  apply(v: Float64Array): void {
    const { n, F, V, product, backend } = this;
    svec.unpack(V, n, v, AT_START);
    backend.gemm("N", "N", n, n, n, 1, V, F, 0, product);
    backend.gemm("T", "N", n, n, n, 1, F, product, 0, V);
    this.finish();
    svec.pack(v, AT_START, n, V);
  }

  /** V = F (weights o V) F'. */
  finish(): void {
    const { n, F, V, product, backend, weights } = this;
    if (weights) for (let i = 0; i < V.length; i++) V[i] *= weights[i];
    backend.gemm("N", "N", n, n, n, 1, F, V, 0, product);
    backend.gemm("N", "T", n, n, n, 1, product, F, 0, V);
  }

  /** log |det| of the eliminated block of the Newton system. */
  logDeterminant(): number {
    const { n, V, product } = this;
    const { block, variable } = this.elimination;
    V.set(block.R);
    const h = block.weights() ?? this.diagonalize(V, new Float64Array(product.length));
    let sum = variable ? variable.scales.reduce((logs, scale) => logs + Math.log(scale * scale), 0) : 0;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i <= j; i++)
        sum += Math.log(variable ? 1 + variable.curvature * h[j * n + i] : h[j * n + i]);
    }
    return sum;
  }

  /** Replaces R by the eigenvectors of R R', and returns the weights that then give the same H. */
  private diagonalize(R: Float64Array, h: Float64Array): Float64Array {
    const { n, product, backend } = this;
    const values = new Float64Array(n);
    backend.syrk("N", n, n, 1, R, 0, product);
    if (!backend.eigen(n, product, values, true)) return h.fill(Number.NaN);
    // An eigenvalue is |R'u|^2, which rounding cannot make negative.
    backend.gemm("T", "N", n, n, n, 1, R, product, 0, h);
    for (let j = 0; j < n; j++)
      values[j] = h.subarray(j * n, (j + 1) * n).reduce((sum, entry) => sum + entry * entry, 0);
    for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) h[j * n + i] = values[i] * values[j];
    R.set(product);
    return h;
  }
}
