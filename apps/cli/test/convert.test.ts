import { describe, expect, it } from "vitest";
import { DISC, near, SEGMENT, workspace } from "./support.js";

describe("convert", () => {
  it.each([
    ["p.dat", DISC, 2],
    ["p.cbf", DISC, 2],
    ["p.json", SEGMENT, 12],
    ["p.lp", SEGMENT, 12],
    ["p.qps", SEGMENT, 12],
    ["p.cbf.gz", SEGMENT, 12],
  ])("keeps the objective in %s", async (name, p, objective) => {
    const { json } = workspace({ p });
    await json(`convert p ${name}`);
    expect((await json(`solve ${name}`)).objective).toEqual(near(objective));
  });

  it("refuses by name what the format cannot hold, and writes nothing", async () => {
    const { run, list } = workspace({ p: "min\n [ x^2 ]/2\nend\n" });
    const refusal = { code: 2, stderr: expect.stringContaining("CBF cannot hold a quadratic objective") };
    expect(await run("convert p p.cbf")).toMatchObject(refusal);
    expect(list()).toEqual(["p"]);
  });

  it("says how a program's objective follows from the SDPA file's", async () => {
    const { run, json } = workspace();
    const { stdout, stderr } = await run("convert - - --to sdpa", SEGMENT);
    const [, minus, operator, constant] =
      /original objective is (minus )?the SDPA file's, (plus|minus) (\d+)/.exec(stderr);
    const { objective } = await json("solve -", 0, stdout);
    expect((minus ? -objective : objective) + (operator === "plus" ? +constant : -constant)).toEqual(
      near(12),
    );
  });
});
