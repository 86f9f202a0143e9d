import { InputError } from "@sdproj/model";
import fc from "fast-check";
import { expect } from "vitest";

export const SEEDED = { seed: 20_070_901, numRuns: 150 };

export const lines = (...all) => `${all.join("\n")}\n`;

/** Asserts an InputError with this line and cause. */
export function expectFault(read, line, cause) {
  let thrown: unknown;
  try {
    read();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(InputError);
  expect(thrown.message).toMatch(cause);
  expect(thrown.line).toBe(line);
}

export function warningsOf(read) {
  const warnings = [];
  read({ onWarning: (message) => warnings.push(message) });
  return warnings;
}

/** A problem as plain lists in a fixed order, for comparisons. */
export function plain({ blocks, C, A, b }) {
  const list = (entries, ...first) =>
    Array.from(entries.value, (value, k) => [
      ...[...first, entries.block, entries.row, entries.col].map((indices) => indices[k]),
      value,
    ]).sort((p, q) => p.map((item, k) => item - q[k]).find((difference) => difference !== 0) ?? 0);
  return { blocks, C: list(C), A: list(A, A.constraint), b: Array.from(b) };
}

export const SDPA = lines(
  '"A 2 x 2 block and a diagonal one',
  "2",
  "2",
  "2 -2",
  "1.5 -2",
  "0 1 1 2 0.25",
  "0 2 2 2 -3",
  "1 1 1 1 1",
  "1 1 2 2 1",
  "2 1 1 2 4e-3",
  "2 2 1 1 -1",
);

export const MPS = lines(
  "NAME          PLAN",
  "ROWS",
  " N  COST",
  " L  LIMIT",
  " G  DEMAND",
  " E  BALANCE",
  "COLUMNS",
  "    WHEAT     COST               1.5   LIMIT              1.0",
  "    WHEAT     DEMAND             1.0",
  "    RYE       COST               2.0   BALANCE           -1.0",
  "RHS",
  "    RHS       LIMIT              4.0   DEMAND             1.0",
  "    RHS       COST              -7.0",
  "BOUNDS",
  " UP BND       WHEAT              3.0",
  "ENDATA",
);

export const CBF = lines(
  ...["VER", "2", "OBJSENSE", "MAX", "PSDVAR", "1", "2", "VAR", "3 2", "L+ 1", "F 2", "PSDCON", "1", "2"],
  ...["CON", "3 2", "L= 1", "Q 2", "OBJFCOORD", "1", "0 1 0 2.5", "OBJACOORD", "1", "1 -1", "OBJBCOORD", "4"],
  ...["FCOORD", "1", "0 0 0 0 1", "ACOORD", "2", "1 0 1", "2 2 3", "BCOORD", "1", "0 -1"],
  ...["HCOORD", "1", "0 1 1 0 2", "DCOORD", "1", "0 0 0 5"],
);

export const anyNumber = fc
  .oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer({ min: -9, max: 9 }))
  .map((value) => value + 0);
const nonzero = anyNumber.filter((value) => value !== 0);
const index = fc.nat(1000);

export const anyProblem = fc
  .record({
    blocks: fc.array(
      fc.record({ kind: fc.constantFrom("psd", "diagonal"), size: fc.integer({ min: 1, max: 6 }) }),
      { minLength: 1, maxLength: 3 },
    ),
    b: fc.array(anyNumber, { maxLength: 5 }),
    draws: fc.array(fc.tuple(index, index, index, index, nonzero), { maxLength: 25 }),
  })
  .map(({ blocks, b, draws }) => {
    const entries = new Map();
    for (const [m, k, i, j, value] of draws) {
      const [matrix, block] = [m % (b.length + 1), k % blocks.length];
      const { kind, size } = blocks[block];
      const [row, col] = [i % size, (kind === "psd" ? j : i) % size].sort();
      entries.set(`${[matrix, block, row, col]}`, { constraint: matrix - 1, block, row, col, value });
    }
    const pack = (list, ...keys) => ({
      ...Object.fromEntries(keys.map((key) => [key, Int32Array.from(list, (entry) => entry[key])])),
      value: Float64Array.from(list, (entry) => entry.value),
    });
    const all = [...entries.values()];
    const [inC, inA] = [all.filter((e) => e.constraint < 0), all.filter((e) => e.constraint >= 0)];
    return {
      blocks: blocks.map((block) => ({ ...block })),
      C: pack(inC, "block", "row", "col"),
      A: pack(inA, "constraint", "block", "row", "col"),
      b: Float64Array.from(b),
    };
  });

export const CONES = lines(
  ...["VER", "3", "POWCONES", "2 5", "2", "8.0", "1", "3", "1", "2", "3"],
  ...["POW*CONES", "1 2", "2", "0.25", "0.75"],
  ...["OBJSENSE", "MIN", "VAR", "9 3", "@0:POW 3", "EXP* 3", "@0:POW* 3", "CON", "7 2", "EXP 3", "@1:POW 4"],
  ...["ACOORD", "1", "2 8 1.5"],
);

export const QPS = MPS.replace("ENDATA", "QUADOBJ\n WHEAT WHEAT 2\n RYE WHEAT -1\n RYE RYE 4\nENDATA");

export const LP = lines(
  "\\ A plan",
  "Maximize",
  " gain: 1.5 x - y + [ - 2 x ^ 2 + 2 x * y - 4 y ^ 2 ] / 2 + 7",
  "Subject To",
  " limit: x + 2 y <= 4",
  " demand: x >= 1",
  "Bounds",
  " x <= 3",
  " y free",
  "End",
);
