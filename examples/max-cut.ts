// An upper bound on the largest cut of a five-cycle, by the Goemans-Williamson relaxation.
import { Model, sum } from "sdproj";

const n = 5;
const edges = Array.from({ length: n }, (_, i) => [i, (i + 1) % n]);

const model = new Model();
const X = model.psd("X", n);
model.constrain(X.diagonal().eq(1));
// An edge is cut by (1 - X_ij) / 2.
model.maximize(sum(edges.map(([i, j]) => X.at(i, j).times(-0.5).plus(0.5))));

export const result = await model.solve();
console.log(`No cut has more than ${result.objective.toFixed(4)} edges.`);
