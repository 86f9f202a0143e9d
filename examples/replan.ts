// Two plants supply two towns, and the coast now needs 60 in place of 50. Many plans are
// cheapest. Take the one that changes the old plan least.
import { Model } from "sdproj";

const cost = [
  [3, 4],
  [5, 6],
];
const [supply, demand] = [
  [60, 70],
  [60, 40],
];
const before = [
  [45, 15],
  [5, 25],
];

const model = new Model();
const flow = model.matrix("flow", 2, 2, { lower: 0 });
const plants = supply.map((most, plant) => model.constrain(flow.row(plant).sum().le(most)));
for (const [town, least] of demand.entries()) model.constrain(flow.col(town).sum().ge(least));
model.minimize(flow.dot(cost));

export const result = await model.project({ targets: [flow.near(before)] });
export const plan = result.value(flow);
export const saving = -result.dualOf(plants[0]);
console.log(`The new plan costs ${result.objective.toFixed(2)}:`, plan);
console.log(`One more unit from the first plant would save ${saving.toFixed(2)}.`);
