// Runs one case of the modelling benchmark in a process of its own, and prints processor seconds as JSON.
import { Random } from "@sdproj/fixtures";
import { Model, type ModelResult, multiply, type Solver, sumSquares } from "sdproj";
import { BUILDS } from "./modelling-builds.js";
import { median } from "./speed/statistics.js";

const REPEATS = 5;

/** All threads count, those of the compiler and the garbage collector too. */
function now(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The time to a `Program`, or to the solver's door: the sparse matrices that CVXPY's data correspond to. */
async function timeBuild(name: string, isLowered: boolean): Promise<object> {
  const build = BUILDS[name]();
  const arrived = new Error("the solver was reached");
  const stop = (): never => {
    throw arrived;
  };
  const solver: Solver = { solve: stop, project: stop, conic: { solve: stop, project: stop, range: stop } };
  const started = now();
  const model = new Model(solver);
  build(model);
  if (isLowered) {
    await model.solve().catch((error) => {
      if (error !== arrived) throw error;
    });
  } else model.toProgram();
  return { seconds: now() - started };
}

/** The first solve of a factor portfolio, building included, and the median of later ones after one change. */
async function timePortfolio(change: string, assets: number): Promise<object> {
  const random = new Random(assets);
  const draw = (n: number, mean: number, spread: number): number[] =>
    Array.from({ length: n }, () => mean + spread * random.normal());
  const exposures = Array.from({ length: 50 }, () => draw(assets, 0, 0.05));
  const specific = draw(assets, 0.2, 0.02);
  const started = now();
  const model = new Model();
  const w = model.vector("w", assets, { lower: 0, upper: 0.05 });
  const returns = model.parameter("returns", draw(assets, 0.05, 0.02));
  const budget = model.parameter("budget", 1);
  const held = model.parameter("held", draw(assets, 1 / assets, 0.001));
  model.constrain(w.sum().eq(budget));
  model.maximize(
    w.dot(returns).minus(
      sumSquares(multiply(exposures, w))
        .plus(sumSquares(w.times(specific)))
        .times(5),
    ),
  );
  const run = async (): Promise<ModelResult> => {
    const result = await (change === "target" ? model.project({ targets: [w.near(held)] }) : model.solve());
    if (result.status !== "optimal") throw new Error(`the portfolio ended ${result.status}`);
    return result;
  };
  await run();
  const first = now() - started;
  const later: number[] = [];
  for (let k = 1; k <= REPEATS; k++) {
    const numbers = change === "cost" ? draw(assets, 0.05, 0.02) : draw(assets, 1 / assets, 0.001);
    const changed = now();
    if (change === "right-hand side") budget.set(1 + k / 100);
    else (change === "cost" ? returns : held).set(numbers);
    await run();
    later.push(now() - changed);
  }
  return { first, second: later[0], again: median(later) };
}

const [kind, name] = process.argv.slice(2);
// Another size leaves the compiled code warm, and no ordering that fits.
if (kind === "warm") for (const assets of [480, 490]) await timePortfolio(name, assets);
const isBuild = kind === "program" || kind === "lowered";
console.log(JSON.stringify(await (isBuild ? timeBuild(name, kind === "lowered") : timePortfolio(name, 500))));
