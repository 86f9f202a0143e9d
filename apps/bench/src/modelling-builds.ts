// Models with about a million nonzeros. python/modelling.py builds the same ones in CVXPY.
import { Random } from "@sdproj/fixtures";
import { type Model, multiply, norm1, sumSquares } from "sdproj";

/** Makes the data, and returns the part that is timed. */
export type Build = () => (model: Model) => void;

export const BUILDS: Record<string, Build> = {
  "sparse-lp": () => {
    const [random, rows, cols] = [new Random(1), 100_000, 50_000];
    const A = {
      rows,
      start: new Int32Array(cols + 1).map((_, j) => 20 * j),
      index: new Int32Array(20 * cols).map((_, k) => (Math.floor(k / 20) * 7919 + (k % 20) * 4999) % rows),
      value: random.normals(20 * cols),
    };
    const [b, c] = [random.normals(rows), random.normals(cols)];
    return (model) => {
      const x = model.vector("x", cols, { lower: 0 });
      model.constrain(multiply(A, x).le(b));
      model.minimize(x.dot(c));
    };
  },
  "dense-lasso": () => {
    const random = new Random(2);
    const [A, b] = [Array.from({ length: 1000 }, () => random.normals(1000)), random.normals(1000)];
    return (model) => {
      const x = model.vector("x", 1000);
      model.minimize(sumSquares(multiply(A, x).minus(b)).plus(norm1(x)));
    };
  },
  transport: () => {
    const [random, n] = [new Random(3), 577];
    const cost = Array.from({ length: n }, () => random.normals(n));
    return (model) => {
      const flow = model.matrix("flow", n, n, { lower: 0 });
      model.constrain(flow.sum(0).ge(1));
      model.constrain(flow.sum(1).le(2));
      model.minimize(flow.dot(cost));
    };
  },
  control: () => {
    const [random, n, steps] = [new Random(4), 30, 1000];
    const [A, B] = [n, 3].map((cols) => Array.from({ length: n }, () => random.normals(cols)));
    return (model) => {
      const [x, u] = [model.matrix("x", steps + 1, n), model.matrix("u", steps, 3)];
      for (let t = 0; t < steps; t++)
        model.constrain(x.row(t + 1).eq(multiply(A, x.row(t)).plus(multiply(B, u.row(t)))));
      model.minimize(sumSquares(x).plus(sumSquares(u)));
    };
  },
};
