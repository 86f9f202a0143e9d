import { maxCut } from "@sdproj/fixtures";
import { writeSdpa } from "@sdproj/io";
import { sdproj } from "../contenders.js";
import { atMost, type Goal, type PartReport, type Row, type SpeedContext, without } from "../part.js";
import { exponent, rounded } from "../statistics.js";

const ORDERS = [200, 500, 1000, 2000];
/** Its process is all start-up, which is taken off the others so that it cannot hide their growth. */
const EMPTY_ORDER = 4;

/** How `solve` grows on max-cut problems of random graphs. */
export async function scaling(context: SpeedContext): Promise<PartReport> {
  const { runner, backends, threads, repeats, select } = context;
  const orders = select(ORDERS.map((n) => `maxcut${n}`)).map((name) => Number(name.slice("maxcut".length)));
  const tables: Record<string, Row[]> = {};
  const goals: Goal[] = [];
  for (const backend of orders.length > 0 ? backends : []) {
    const [empty, ...runs] = [EMPTY_ORDER, ...orders].map((size) => {
      const file = runner.file(`maxcut${size}`, writeSdpa(maxCut({ seed: 1, size })));
      return runner.race([sdproj("solve", backend, threads)], file, repeats)[0];
    });
    const growth = (key: "seconds" | "megabytes", from: number, to: number): number => {
      const [low, high] = [from, to].map((at) => [orders[at], Number(runs[at]?.[key]) - Number(empty[key])]);
      return exponent(low, high);
    };
    tables[`On ${backend}`] = runs.map((run, at) => ({
      n: orders[at],
      iterations: run.iterations,
      seconds: rounded(run.seconds),
      "time's exponent": rounded(growth("seconds", at - 1, at)),
      MB: rounded(run.megabytes),
      "memory's exponent": rounded(growth("megabytes", at - 1, at)),
    }));
    const failed = orders.filter((_, at) => runs[at].status !== "optimal").map((n) => `n = ${n}`);
    goals.push(without(failed, `${backend} ends optimal`));
    const last = orders.length - 1;
    if (last === 0) continue;
    const span = `from n = ${orders[0]} to ${orders[last]} on ${backend}`;
    goals.push(atMost(3, `time's exponent ${span}`, growth("seconds", 0, last)));
    if (runner.measuresMemory)
      goals.push(atMost(2, `memory's exponent ${span}`, growth("megabytes", 0, last)));
  }
  return { tables, goals };
}
