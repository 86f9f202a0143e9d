import { expect, it } from "vitest";
import { DISC, SEGMENT, workspace } from "./support.js";

it.each([
  [SEGMENT.replace("CAP 2", "CAP -2"), 4, ["CAP"], ["a", "b"], /infeasible.*CAP: a \+ b <= -2.*b >= 0/s],
  [DISC.replace("3\n1\n", "3\n-1\n"), 4, ["c0"], ["X0"], /X0 is semidefinite/],
  [SEGMENT.replace("L CAP", "G CAP"), 5, [], [], /unbounded above.*rises by 1/s],
  [SEGMENT, 0, [], [], /^status +feasible/],
])("explains problem %#", async (p, code, rows, bounds, words) => {
  const { json, run } = workspace({ p });
  expect((await json("conflict p", code)).conflict).toMatchObject({ rows, bounds });
  expect((await run("conflict p")).stdout).toMatch(words);
});

it("claims nothing when the time runs out", async () => {
  expect((await workspace({ p: SEGMENT }).json("conflict p --time-limit 0", 6)).status).toBe("time_limit");
});
