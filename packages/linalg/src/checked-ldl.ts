import type { SparseLdl, SymmetricPattern } from "./sparse-ldl.js";

/** Calls `create` only on a valid pattern, and makes a short vector or a call out of turn an error. */
export function checkedLdl(pattern: SymmetricPattern, signs: Int8Array, create: () => SparseLdl): SparseLdl {
  checkPattern(pattern, signs);
  const n = pattern.order;
  const ldl = create();
  let [factored, released] = [false, false];
  const need = (method: string, ready: boolean, length = n): void => {
    if (released) throw new RangeError(`sparseLdl: ${method} was called after release`);
    if (!ready) throw new RangeError(`sparseLdl: ${method} needs a factor, so call factor first`);
    if (length < n) throw new RangeError(`sparseLdl: ${method} got ${length} entries, but needs ${n}`);
  };
  return {
    values: ldl.values,
    nonzeros: ldl.nonzeros,
    flops: ldl.flops,
    factor(shift, epsilon, delta) {
      need("factor", true, shift.length);
      factored = true;
      return ldl.factor(shift, epsilon, delta);
    },
    solve(x, b) {
      need("solve", factored, Math.min(x.length, b.length));
      ldl.solve(x, b);
    },
    residual(out, b, x) {
      need("residual", true, Math.min(out.length, b.length, x.length));
      return ldl.residual(out, b, x);
    },
    logDeterminant() {
      need("logDeterminant", factored);
      return ldl.logDeterminant();
    },
    release() {
      if (!released) ldl.release();
      released = true;
    },
  };
}

function checkPattern({ order, start, index }: SymmetricPattern, signs: Int8Array): void {
  if (order >>> 0 !== order || start[0] !== 0 || !(start[order] <= index.length)) {
    throw new RangeError(`sparseLdl: the pattern's arrays do not fit its order, ${order}`);
  }
  for (let j = 0; j < order; j++) {
    const last = start[j + 1] - 1;
    let valid = last >= start[j] && index[last] === j && index[start[j]] >= 0;
    for (let p = start[j]; valid && p < last; p++) valid = index[p] < index[p + 1];
    if (!valid) throw new RangeError(`sparseLdl: the rows of column ${j} must rise to the diagonal`);
    if (Math.abs(signs[j]) !== 1) throw new RangeError(`sparseLdl: signs[${j}] cannot be ${signs[j]}`);
  }
}
