import { createProblem } from "@sdproj/model";
import { afterEach, expect, test } from "vitest";
import { Face } from "../src/face/face.js";
import { FaceMap } from "../src/face/face-map.js";
import { imagesOnFace } from "../src/face/row-images.js";
import { RowSpace } from "../src/face/row-space.js";
import { Rows } from "../src/face/rows.js";
import { backend } from "./helpers.js";

const arena = backend.arena();
afterEach(() => arena.release());

function rowSpaceOf(vectors, error) {
  const problem = createProblem({ blocks: [-3], A: vectors.map((row) => [row]), b: vectors.map(() => 1) });
  const rows = new Rows(problem, backend, arena);
  const face = Face.whole(rows.space, arena);
  return { rows, face, rowSpace: new RowSpace(imagesOnFace(rows, face), rows.unit, error, backend, arena) };
}

const withNearlyDependentRow = (size) => [
  [1, 0, 0],
  [0, 1, 0],
  [1, 1, size],
];

test.each([
  ["far above the error", 1e-6, { worst: 1e-10 }, { rank: 3, decided: true }],
  ["far below the error", 1e-6, { worst: 1e-6 }, { rank: 2, decided: true }],
  ["near the cut", 1e-6, { worst: 4e-8 }, { decided: false }],
  ["steady in its own direction", 1e-6, { worst: 1e-6, along: () => 1e-10 }, { rank: 3, decided: true }],
  ["unsteady in its own direction", 1e-6, { worst: 1e-6, along: () => 1e-6 }, { rank: 2, decided: true }],
  ["steady but as small as a bias", 1e-10, { worst: 1e-6, along: () => 0 }, { rank: 2, decided: true }],
])("a nearly dependent row that is %s", (_, size, error, expected) => {
  const { rank, decided } = rowSpaceOf(withNearlyDependentRow(size), error).rowSpace;
  expect({ rank, decided }).toMatchObject(expected);
});

test("spanning rows give the Schur matrix that their columns would", () => {
  const vectors = [
    [2, 0, 1],
    [4, 0, 2],
    [0, 3, 1],
    [2, 3, 2],
  ];
  const { rows, face, rowSpace } = rowSpaceOf(vectors, { worst: 0 });
  const picked = rowSpace.spanningRows(arena);
  expect(picked.picks).toHaveLength(2);
  const [P, Q] = [Float64Array.of(1, 2, 3), Float64Array.of(5, 1, 2)];
  const [quick, dense] = [picked, { ...picked, picks: undefined }].map((mixing) => {
    const M = new Float64Array(4);
    new FaceMap(rows, face, mixing).schur(M, P, Q);
    return [M[0], M[1], M[3]];
  });
  expect(quick).toEqual(dense.map((value) => expect.closeTo(value, 12)));
  expect(Math.min(...quick)).toBeGreaterThan(0);
});

test("nearly dependent rows are not offered singly", () => {
  expect(rowSpaceOf(withNearlyDependentRow(1e-4), { worst: 0 }).rowSpace.spanningRows(arena)).toBeUndefined();
});
