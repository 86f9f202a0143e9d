// The Lovász number of the Petersen graph, which bounds the size of its independent sets.
import { Model } from "sdproj";

const edges = [0, 1, 2, 3, 4].flatMap((i) => [
  [i, (i + 1) % 5],
  [i, i + 5],
  [i + 5, ((i + 2) % 5) + 5],
]);

const model = new Model();
const X = model.psd("X", 10);
model.constrain(X.trace().eq(1));
for (const [i, j] of edges) model.constrain(X.at(i, j).eq(0));
model.maximize(X.sum());

// Each largest independent set gives an optimum. The one of least norm treats all vertices alike.
export const result = await model.project();
export const shares = result.value(X.diagonal());
console.log(`theta = ${result.objective.toFixed(4)}, with optima in ${result.primal?.dimension} dimensions.`);
console.log("Diagonal:", shares.map((share) => share.toFixed(4)).join(" "));
