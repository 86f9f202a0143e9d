// The plant x' = A x has changed, and the earlier Lyapunov matrix no longer proves it stable.
// Find the nearest one that does.
import { Model, multiply } from "sdproj";

export const A = [
  [-1, 4],
  [0, -1],
];
export const earlier = [
  [1, 0],
  [0, 1],
];

const model = new Model();
const P = model.symmetric("P", 2);
const PA = multiply(P, A);
model.constrain(P.succeq(1)); // P >= I
model.constrain(PA.plus(PA.transpose()).preceq(-0.5)); // PA + A'P <= -I / 2

export const result = await model.project({ targets: [P.near(earlier)] });
export const design = result.value(P);
console.log(`The new design is ${result.primal?.distance.toFixed(4)} from the earlier one:`, design);
