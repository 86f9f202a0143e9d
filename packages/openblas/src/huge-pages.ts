import type { Arena } from "@sdproj/linalg";
import type { Koffi } from "./koffi.js";

const MADV_HUGEPAGE = 14;
/** Half a huge page, so that neighbours fill one. */
const LARGE_BYTES = 2 ** 20;
/** A multiple of every ordinary page size. */
const PAGE = 2n ** 16n;

/**
 * Gives a wrapper whose large arrays ask Linux for huge pages. Touching a matrix for the first time, 4 KiB a
 * fault, otherwise costs as much as an iteration. It is only a hint, so a refusal is ignored.
 */
export function hugePages(koffi: Koffi): (arena: Arena) => Arena {
  if (process.platform !== "linux") return (arena) => arena;
  const madvise = koffi.load(null).func("int madvise(uintptr_t, size_t, int)");
  return (arena) => ({
    ...arena,
    doubles(length) {
      const array = arena.doubles(length);
      if (array.byteLength >= LARGE_BYTES) {
        const start = koffi.address(array);
        madvise(start - (start % PAGE), array.byteLength + Number(start % PAGE), MADV_HUGEPAGE);
      }
      return array;
    },
  });
}
