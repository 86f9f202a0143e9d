// The first two features are copies, so the lasso has many solutions. The one of least norm shares
// the weight equally, whatever the order of the columns.
import { Model, multiply, norm1, sumSquares } from "sdproj";

const features = [
  [0.5, 0.5, 0.5],
  [0.5, 0.5, -0.5],
  [0.5, 0.5, 0.5],
  [0.5, 0.5, -0.5],
];
const observed = [3.5, 1.5, 3.5, 1.5];

const model = new Model();
const beta = model.vector("beta", 3);
const penalty = model.parameter("penalty", 1, { lower: 0 });
model.minimize(sumSquares(multiply(features, beta).minus(observed)).over(2).plus(norm1(beta).times(penalty)));

export const path: { coefficients: number[]; dimension?: number | null }[] = [];
for (const value of [1, 3, 6]) {
  penalty.set(value);
  const result = await model.project();
  path.push({ coefficients: result.value(beta), dimension: result.primal?.dimension });
}
console.log(path);
