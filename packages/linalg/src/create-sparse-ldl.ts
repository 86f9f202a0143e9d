import type { Backend } from "./backend.js";
import { checkedLdl } from "./checked-ldl.js";
import { UpLookingLdl } from "./js/up-looking-ldl.js";
import type { SparseLdl, SymmetricPattern } from "./sparse-ldl.js";

/**
 * Orders and analyses a pattern, on the backend if it has `sparseLdl` and in plain TypeScript otherwise. `signs` has
 * the expected sign of each row's pivot, 1 or -1. The pattern must not change until `release`. Throws a RangeError
 * if the factor does not fit in memory.
 */
export function createSparseLdl(backend: Backend, pattern: SymmetricPattern, signs: Int8Array): SparseLdl {
  return (
    backend.sparseLdl?.(pattern, signs) ??
    checkedLdl(pattern, signs, () => new UpLookingLdl(pattern, signs, backend.capacity))
  );
}
