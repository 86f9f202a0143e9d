import { writeSdpa } from "@sdproj/io";
import { createProblem } from "@sdproj/model";
import { type Contender, sdproj } from "../contenders.js";
import { atMost, type PartReport, type SpeedContext } from "../part.js";
import { rounded } from "../statistics.js";

/** Runs this short vary more than others, and cost little to repeat. */
const MORE_REPEATS = 5;

const EMPTY: Contender = {
  name: "node -e 0",
  threads: 1,
  command: () => [process.execPath, "-e", "0"],
  read: () => ({ status: "done" }),
};

/** A 2 x 2 problem from the start of the process to its end, beside Node doing nothing. */
export async function start({ runner, backends, repeats, select }: SpeedContext): Promise<PartReport> {
  if (select(["start"]).length === 0) return { tables: {}, goals: [] };
  const problem = createProblem({ blocks: [2], C: [[1, 2]], A: [[[1, 1]]], b: [1] });
  const contenders = [EMPTY, ...backends.map((backend) => sdproj("solve", backend, 1))];
  const runs = runner.race(contenders, runner.file("start", writeSdpa(problem)), MORE_REPEATS * repeats);
  return {
    tables: {
      Seconds: runs.map(({ seconds }, at) => ({ run: contenders[at].name, seconds: rounded(seconds) })),
    },
    goals: backends.map((backend, at) =>
      atMost(2.5, `the time on ${backend} over Node's own`, runs[at + 1].seconds / runs[0].seconds),
    ),
  };
}
