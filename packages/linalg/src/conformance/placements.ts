import type { Backend } from "../backend.js";
import { type ConformanceCase, check, type Place } from "./matrices.js";

const GUARD = -777;

/**
 * Runs `test` with its operands in an arena, and again with them in plain arrays. Each operand starts at an
 * odd offset, between guards that expose a write outside it.
 */
export function inBothMemories(
  name: string,
  test: (backend: Backend, place: Place) => void,
): ConformanceCase[] {
  return [true, false].map((own) => ({
    name: `${name}, in ${own ? "an arena" : "plain arrays"}`,
    run(backend) {
      const arena = backend.arena();
      const padded: Float64Array[] = [];
      try {
        test(backend, (data) => {
          const array = own ? arena.doubles(data.length + 2) : new Float64Array(data.length + 2);
          padded.push(array.fill(GUARD));
          array.set(data, 1);
          return array.subarray(1, -1);
        });
        check(
          padded.every((array) => array[0] === GUARD && array.at(-1) === GUARD),
          "wrote outside an operand",
        );
      } finally {
        arena.release();
      }
    },
  }));
}
