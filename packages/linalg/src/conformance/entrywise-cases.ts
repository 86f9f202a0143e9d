import { batch, type ConformanceCase, checkClose, matrix, member, product, random } from "./matrices.js";
import { inBothMemories } from "./placements.js";

const LENGTHS = [0, 1, 2, 3, 7, 4097, 70_001];

const combine = inBothMemories("combine may overwrite either operand", (backend, place) => {
  for (const n of LENGTHS) {
    const [A, B] = [random(n, 1), random(n, 2)];
    const expected = A.map((value, i) => 2 * value - 0.5 * B[i]);
    for (const target of [0, 1, 2]) {
      const operands = [place(A), place(B), place(new Float64Array(n).fill(NaN))];
      backend.combine(n, 2, operands[0], -0.5, operands[1], operands[target]);
      checkClose(operands[target], expected, 2, `length ${n} into operand ${target}`);
    }
  }
});

const dot = inBothMemories("dot matches the definition", (backend, place) => {
  for (const n of LENGTHS) {
    const [A, B] = [random(n + 1, 3), random(n + 1, 4)];
    const found = Float64Array.of(backend.dot(n, place(A), place(B)));
    checkClose(found, product("T", "N", 1, 1, n, A, B), n, `length ${n}`);
  }
});

const symmetrize = inBothMemories("symmetrize is exact", (backend, place) => {
  // biome-ignore format: a table
  for (const [n, count] of [[0, 1], [2, 0], [1, 3], [2, 9], [17, 400], [211, 1]]) {
    const all = random(n * n * count, 5);
    const expected = batch(count, (c) => {
      const A = member(all, n * n, c);
      return matrix(n, n, (i, j) => (A[i + j * n] + A[j + i * n]) / 2);
    });
    const out = place(all);
    backend.symmetrize(n, out, count);
    checkClose(out, expected, 0, `order ${n}`, 0);
  }
});

export const entrywiseCases: ConformanceCase[] = [...combine, ...dot, ...symmetrize];
