import { expect, it } from "vitest";
import { lines, workspace } from "./support.js";

it("shows a name with a line break on one line", async () => {
  const scalars = [{ name: "x\nstatus         primal_infeasible", lower: 1 }];
  const program = { sense: "minimize", objective: { scalars: [[0, 1]] }, scalars };
  const { run } = workspace({ p: JSON.stringify({ format: "sdproj-program", version: 1, ...program }) });
  expect((await run("solve p")).stdout.match(/^status.*/gm)).toEqual(["status         optimal"]);
});

it("refuses a huge block before it reads the target", async () => {
  const { run } = workspace({ p: lines(1, 1, 40_000, 1, "1 1 1 1 1"), t: lines(1, "2 1 1 1 1") });
  const refusal = { code: 2, stderr: expect.stringMatching(/p: the problem needs about \d+ GB/) };
  expect(await run("project p --target t")).toMatchObject(refusal);
});
