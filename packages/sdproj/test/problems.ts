import { createProblem } from "sdproj";

/** The optima are [1/2 + u, v; v, 1/2 - u] with |(u, v)| <= 1/2, bordered by zeros. */
export const disc = createProblem({ blocks: [3], C: [[0, 0, 1]], A: [[[1, 1, 1]]], b: [1] });

export const at = (u, v) => [0.5 + u, v, 0, v, 0.5 - u, 0, 0, 0, 0];

/** Maximize x + y with x + y <= 2 and x, y >= 0. */
export const segment = {
  sense: "maximize",
  objective: {
    scalars: [
      [0, 1],
      [1, 1],
    ],
  },
  scalars: [
    { name: "x", lower: 0 },
    { name: "y", lower: 0 },
  ],
  matrices: [],
  constraints: [
    {
      kind: "linear",
      name: "sum",
      form: {
        scalars: [
          [0, 1],
          [1, 1],
        ],
      },
      upper: 2,
    },
  ],
};
