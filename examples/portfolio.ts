// Two funds track the same index, so the risk model cannot tell them apart and every split between
// them is optimal. Take the portfolio that trades least, then follow a change of risk aversion.
import { Model, multiply, sumSquares } from "sdproj";

// Fund A, fund B, bonds and cash. The rows are the volatilities of two independent factors.
const exposures = [
  [0.2, 0.2, 0, 0],
  [0, 0, 0.1, 0],
];
const returns = [0.08, 0.08, 0.012, 0];
const held = [0.4, 0.1, 0.2, 0.3];

const model = new Model();
const w = model.vector("w", 4, { lower: 0 });
const aversion = model.parameter("aversion", 2.5, { lower: 0 });
model.constrain(w.sum().eq(1), "budget");
model.maximize(w.dot(returns).minus(sumSquares(multiply(exposures, w)).times(aversion)));

const first = await model.project({ targets: [w.near(held)] });
export const { ranges } = await model.range(w);
aversion.set(2);
const second = await model.project({ targets: first });

export const portfolios = [first.value(w), second.value(w)];
console.log(`${model.toString()}\n\nPortfolios:`, portfolios, "\nFund A could have been", ranges["w[0]"]);
