// To fit a sinusoid, measure at some of six phases. Many designs are D-optimal. Take the one
// nearest to what the laboratory does now.
import { diag, logDet, Model, multiply } from "sdproj";

const phases = [0, 1, 2, 3, 4, 5].map((k) => (k * Math.PI) / 3);
const regressors = phases.map((phase) => [1, Math.cos(phase), Math.sin(phase)]);
const usual = [0.3, 0.1, 0.2, 0.1, 0.2, 0.1];

const model = new Model();
const share = model.vector("share", phases.length, { lower: 0 });
const information = multiply(multiply(diag(share), regressors).transpose(), regressors);
model.constrain(share.sum().eq(1));
model.maximize(logDet(information));

export const result = await model.project({ targets: [share.near(usual)] });
export const design = result.value(share);
console.log(`The optimal designs form a set of dimension ${result.primal?.dimension}. The nearest:`, design);
