// Too few ranges were measured to place two sensors. Of all the positions that the relaxation
// allows, take those nearest to where the sensors were last seen.
import { blockMatrix, Model } from "sdproj";

const ranges = [
  { sensor: 0, anchor: [0, 0], range: 5 },
  { sensor: 0, anchor: [6, 0], range: 5 },
  { sensor: 1, anchor: [6, 0], range: 4 },
];
const apart = 3;
const prior = [
  [3, 6],
  [5, 4],
];

const model = new Model();
const X = model.matrix("X", 2, 2); // one column for each sensor
const Y = model.symmetric("Y", 2); // stands for X'X
model.constrain(
  blockMatrix([
    [1, X],
    [X.transpose(), Y],
  ]).succeq(),
);
for (const { sensor, anchor, range } of ranges) {
  const squared = Y.at(sensor, sensor).minus(X.col(sensor).dot(anchor).times(2));
  model.constrain(squared.plus(Math.hypot(...anchor) ** 2).eq(range ** 2));
}
model.constrain(
  Y.trace()
    .minus(Y.at(0, 1).times(2))
    .eq(apart ** 2),
);

// Y is only a device, so it gets no weight.
export const result = await model.project({ targets: [X.near(prior)], ignore: [Y] });
export const positions = result.value(X.transpose());
console.log("Positions:", positions);
