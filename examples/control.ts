// A cart with two thrusters must stop 12 metres on. Use the least fuel; among those plans, keep
// the peak thrust lowest.
import { Model, multiply, norm1, normInf } from "sdproj";

const steps = 5;
const A = [
  [1, 1],
  [0, 1],
];
const B = [
  [0.5, 0.5],
  [1, 1],
];

const model = new Model();
const state = model.matrix("state", steps + 1, 2); // position and speed
const thrust = model.matrix("thrust", steps, 2, { lower: -2, upper: 2 });
const goal = model.parameter("goal", [12, 0]);
for (let t = 0; t < steps; t++)
  model.constrain(
    state.row(t + 1).eq(multiply(A, state.row(t)).plus(multiply(B, thrust.row(t)))),
    `step${t}`,
  );
model.constrain(state.row(0).eq(0), "start");
model.constrain(state.row(steps).eq(goal), "arrive");
model.minimize(norm1(thrust));
model.thenMinimize(normInf(thrust));

export const result = await model.solve();
export const plan = result.value(thrust);
console.log(`Fuel ${result.objective.toFixed(2)}:`, plan);

goal.set([100, 0]);
export const { conflict } = await model.conflict();
console.log("100 metres is out of reach, because of", conflict?.rows, conflict?.bounds);
