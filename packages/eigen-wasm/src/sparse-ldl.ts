import type { PanelProduct, SparseLdl, SymmetricPattern } from "@sdproj/linalg";
import { HeapArena } from "./arena.js";
import type { Heap } from "./heap.js";
import type { Instance, Pointer } from "./kernels.js";
import type { Operands } from "./operands.js";
import { rememberingOrder } from "./orderings.js";

/** In native/ldl.h: the fields of Ldl that are set here, and the size of a Supernode. */
const LDL_FIELDS = 14;
const SUPERNODE_BYTES = 20;
/** The fields of LdlSizes. */
const SIZE_FIELDS = 8;
/** Below this many multiplications, a call out of WebAssembly costs more than it saves. */
const HOST_WORK = 24 ** 3;

/** The backend's `sparseLdl`. */
export function sparseLdlKernel(
  { kernels, host }: Instance,
  heap: Heap,
  operands: Operands,
): (pattern: SymmetricPattern, signs: Int8Array, product?: PanelProduct) => SparseLdl {
  const order = rememberingOrder(kernels, operands);

  return ({ order: n, start, index }, signs, product) => {
    const arena = new HeapArena(heap);
    const entries = start[n];
    let what = `a matrix of order ${n} with ${entries} entries`;
    try {
      const [fields, sizes] = [arena.integers(kernels.ldlBytes() / 4), arena.doubles(SIZE_FIELDS)];
      const ldl = fields.byteOffset;
      const [starts, indices, pivots] = [
        arena.integers(n + 1),
        arena.integers(entries),
        arena.integers(n + 1),
      ];
      const [values, vector] = [arena.doubles(entries), arena.doubles(n)];
      const signsAt = arena.reserve(n);
      starts.set(start.subarray(0, n + 1));
      indices.set(index.subarray(0, entries));
      heap.bytes(signsAt, n).set(signs.subarray(0, n));
      const integers = (length: number): Pointer => arena.reserve(4 * length);
      // biome-ignore format: as in native/ldl.h
      fields.set([
        n, starts.byteOffset, indices.byteOffset, values.byteOffset, signsAt, pivots.byteOffset,
        integers(entries), integers(n + 1), integers(n + 1), vector.byteOffset,
      ]);
      order(ldl, indices, pivots);
      const work = operands.call(() => {
        const analysis = operands.workspace(kernels.analysisWorkspace(n, entries));
        kernels.ldlAnalyse(ldl, sizes.byteOffset, product !== undefined, analysis);
        const [nonzeros, , stored, rows, sources, panels] = sizes;
        const scratch = kernels.factorWorkspace(ldl, sizes.byteOffset);
        const megabytes = Math.ceil((8 * (stored + scratch) + 4 * (rows + sources)) / 1e6);
        what = `a factor of order ${n} with ${nonzeros} nonzeros, which takes ${megabytes} MB`;
        const arrays = [4 * sources, 4 * rows, SUPERNODE_BYTES * (panels + 1), 8 * stored].map((bytes) =>
          arena.reserve(bytes),
        );
        fields.set(arrays, LDL_FIELDS - arrays.length);
        kernels.ldlLayOut(ldl, analysis);
        return scratch;
      });
      const scratch = arena.reserve(8 * work);
      return {
        values,
        nonzeros: sizes[0],
        flops: sizes[1],
        factor: (shift, epsilon, delta) =>
          operands.call(() => {
            host.product = product && onAddresses(product, heap);
            const [at, least] = [operands.input(shift, n), product ? HOST_WORK : Infinity];
            return kernels.ldlFactor(ldl, sizes.byteOffset, at, epsilon, delta, least, scratch);
          }),
        solve: (x, b) =>
          operands.call(() => {
            const to = x === b ? operands.output(x, n) : operands.result(x, n);
            kernels.ldlSolve(ldl, sizes.byteOffset, to, x === b ? to : operands.input(b, n), scratch);
          }),
        residual: (out, b, x) =>
          operands.call(() =>
            kernels.ldlResidual(ldl, operands.result(out, n), operands.input(b, n), operands.input(x, n)),
          ),
        logDeterminant() {
          kernels.ldlDiagonal(ldl);
          let sum = 0;
          for (let j = 0; j < n; j++) sum += Math.log(Math.abs(vector[j]));
          return sum;
        },
        release: arena.release,
      };
    } catch (cause) {
      arena.release();
      if (!(cause instanceof RangeError)) throw cause;
      throw new RangeError(`There is no room for ${what}. ${cause.message}`, { cause });
    }
  };
}

function onAddresses(product: PanelProduct, heap: Heap): Instance["host"]["product"] {
  // Addresses above 2 GiB arrive negative.
  const matrix = (at: Pointer, rows: number, columns: number, stride: number): Float64Array =>
    heap.doubles(at >>> 0, (columns - 1) * stride + rows);
  return (m, n, k, A, lda, B, ldb, beta, C, ldc) =>
    product(m, n, k, matrix(A, m, k, lda), lda, matrix(B, n, k, ldb), ldb, beta, matrix(C, m, n, ldc), ldc);
}
