// OpenBLAS can use all of the machine's memory, and a base backend may have far less. These carry on past it.
import {
  type Arena,
  type Backend,
  createJsBackend,
  createSparseLdl,
  withOperandChecks,
} from "@sdproj/linalg";

/** Calls `second` when `first` runs out of memory, which a backend finds out before it writes anything. */
function orElse<Operands extends unknown[], Result>(
  first: ((...operands: Operands) => Result) | undefined,
  second: (...operands: Operands) => Result,
): (...operands: Operands) => Result {
  if (!first) return second;
  return (...operands) => {
    try {
      return first(...operands);
    } catch (error) {
      if (error instanceof RangeError) return second(...operands);
      throw error;
    }
  };
}

/** Arrays from `preferred` while it has room, and then plain ones. koffi passes either kind by address. */
export function spillingArena(preferred: Arena | undefined, capacity: number): Arena {
  const fitting = (length: number, bytesEach: number): number => {
    if (Number.isInteger(length) && length * bytesEach <= capacity) return length;
    throw new RangeError(`The openblas backend cannot allocate an array of length ${length}`);
  };
  const doubles = orElse(preferred?.doubles.bind(preferred), (length) => new Float64Array(length));
  const integers = orElse(preferred?.integers.bind(preferred), (length) => new Int32Array(length));
  return {
    doubles: (length) => doubles(fitting(length, 8)),
    integers: (length) => integers(fitting(length, 4)),
    release: () => preferred?.release(),
  };
}

/** `base`, with TypeScript for any call whose operands it has no room to copy. */
export function withOverflow(backend: Backend): Backend {
  // The wrapper's methods need no `this`, even if the backend is an instance of a class.
  const base = withOperandChecks(backend);
  const js = createJsBackend();
  return {
    ...base,
    combine: orElse(base.combine, js.combine),
    dot: orElse(base.dot, js.dot),
    symmetrize: orElse(base.symmetrize, js.symmetrize),
    gemm: orElse(base.gemm, js.gemm),
    syrk: orElse(base.syrk, js.syrk),
    trsm: orElse(base.trsm, js.trsm),
    trmm: orElse(base.trmm, js.trmm),
    cholesky: orElse(base.cholesky, js.cholesky),
    choleskyInverse: orElse(base.choleskyInverse, js.choleskyInverse),
    pivotedCholesky: orElse(base.pivotedCholesky, js.pivotedCholesky),
    eigen: orElse(base.eigen, js.eigen),
    sparseProduct: orElse(base.sparseProduct, js.sparseProduct),
    sparseSolve: orElse(base.sparseSolve, js.sparseSolve),
    sparseSchur: orElse(base.sparseSchur, js.sparseSchur),
    // A factor that is too large even for an empty base would take hours in TypeScript, so that is the limit.
    sparseLdl: orElse(base.sparseLdl, (pattern, signs) =>
      createSparseLdl({ ...js, capacity: base.capacity }, pattern, signs),
    ),
  };
}
