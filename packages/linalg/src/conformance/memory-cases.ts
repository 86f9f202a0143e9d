import type { Backend } from "../backend.js";
import { type ConformanceCase, check, checkClose, checkRangeError } from "./matrices.js";

function checkSquares(backend: Backend, A: Float64Array, C: Float64Array): void {
  backend.gemm("N", "N", 2, 2, 2, 1, A, A, 0, C);
  checkClose(C, Float64Array.of(7, 10, 15, 22), 2, "a product");
}

export const memoryCases: ConformanceCase[] = [
  {
    name: "an arena gives zeroed, separate arrays, also after a release",
    run(backend) {
      const arena = backend.arena();
      for (let round = 0; round < 3; round++) {
        const lengths = [0, 1, 3, 1000, 7, 200_000];
        const arrays = lengths.flatMap((length) => [arena.integers(length), arena.doubles(length)]);
        for (const [index, array] of arrays.entries()) {
          check(array.length === lengths[index >> 1], "an array has the wrong length");
          check(
            array.every((value) => value === 0),
            "an array was not zeroed",
          );
          array.fill(index + 1);
        }
        check(
          arrays.every((array, index) => array.every((value) => value === index + 1)),
          "arrays overlap",
        );
        arena.release();
      }
    },
  },
  {
    name: "arrays survive growth of the memory, and the release of another arena",
    run(backend) {
      const [kept, passing] = [backend.arena(), backend.arena()];
      const [A, C] = [kept.doubles(4), kept.doubles(4)];
      A.set([1, 2, 3, 4]);
      for (let round = 1; round <= 2; round++) {
        const large = passing.doubles(round * 6_000_000).fill(NaN);
        checkSquares(backend, A, C);
        checkSquares(backend, A, large.subarray(-4));
        passing.release();
      }
      checkSquares(backend, A, C);
      kept.release();
    },
  },
  {
    name: "an impossible allocation is a RangeError, and the backend stays usable",
    run(backend) {
      const arena = backend.arena();
      for (const length of [Math.ceil(backend.capacity / 8) + 1, 2 ** 50, -1, NaN]) {
        checkRangeError(() => arena.doubles(length), `a length of ${length}`);
      }
      checkSquares(backend, Float64Array.of(1, 2, 3, 4), arena.doubles(4));
      arena.release();
    },
  },
  {
    name: "a short operand or a bad dimension is a RangeError",
    run(backend) {
      const [short, long] = [new Float64Array(3), new Float64Array(9)];
      checkRangeError(() => backend.gemm("N", "N", 2, 2, 2, 1, long, long, 0, short), "a short product");
      checkRangeError(() => backend.trsm("right", "N", 1, 2, short, long), "a short triangle");
      checkRangeError(() => backend.cholesky(2, long, 3), "a short batch");
      checkRangeError(() => backend.cholesky(-2, long), "a negative order");
      checkRangeError(() => backend.eigen(1.5, long, short, true), "a fractional order");
      checkRangeError(() => backend.lq(3, 2, long), "a tall LQ");
    },
  },
];
