import { describe, expect, it } from "vitest";
import { DISC, lines, SEGMENT, workspace } from "./support.js";

describe("check", () => {
  const EXACT = lines("2", "1 1 3 3 2", "2 1 1 1 1");

  it.each([
    ["an exact solution", EXACT, "", 0],
    ["a solution without S", EXACT.replace("1 1 3 3 2\n", ""), "", 0],
    ["an X that is not semidefinite", `${EXACT}2 1 1 2 1\n`, "", 3],
    ["a slightly wrong X", EXACT.replace("2 1 1 1 1", "2 1 1 1 1.00001"), "", 3],
    ["that X under a wider tolerance", EXACT.replace("2 1 1 1 1", "2 1 1 1 1.00001"), "--tol 1e-4", 0],
    ["zero", "0\n", "", 3],
  ])("judges %s", async (_, s, flags, code) => {
    expect((await workspace({ p: DISC, s }).json(`check p s ${flags}`, code)).dimacs).toHaveLength(6);
  });

  it.each([
    ["a,0.5\nb,1.5\n", 0, 12],
    ["a,0.5\nb,1\n", 3, 11.5],
    ["a,3\nb,-1\n", 3, 12],
  ])("judges the values %j, which come without duals", async (s, code, objective) => {
    expect((await workspace({ p: SEGMENT, s }).json("check p s", code)).objective).toBe(objective);
  });

  it.each([
    ["primal_infeasible", 4, DISC.replace("3\n1\n", "3\n-1\n"), DISC],
    ["dual_infeasible", 5, DISC.replace("1 1 2 2 1\n", ""), DISC],
    // X11 = 0 forces X12 = 0, and then X33 = -1. No single ray shows that.
    [
      "primal_infeasible",
      4,
      lines("2", "1", "3", "0 -1", "1 1 1 1 1", "2 1 1 2 1", "2 1 3 3 1"),
      lines("2", "1", "3", "0 1", "1 1 1 1 1", "2 1 1 2 1", "2 1 3 3 1"),
    ],
    ["primal_infeasible", 4, SEGMENT.replace("CAP 2", "CAP -2"), SEGMENT],
    ["dual_infeasible", 5, SEGMENT.replace("L CAP", "G CAP"), SEGMENT],
  ])("verifies the proof of %s, on that problem alone (%#)", async (status, code, p, feasible) => {
    const { json } = workspace({ p, feasible });
    expect(await json("solve p --out s", code)).toMatchObject({ status, objective: null });
    expect((await json("check p s", code)).status).toBe(status);
    expect((await json("check feasible s", 3)).status).toBe("inaccurate");
  });
});

it("shows enough digits of an error that only just fails", async () => {
  // The trace misses 1 by 2.004e-7, and the scale is 1 + |b| = 2.
  const { json } = workspace({ p: DISC, s: "2\n1 1 3 3 2\n2 1 1 1 1.0000002004\n" });
  expect((await json("check p s", 3)).message).toBe("the primal residual is 1.002e-7, above 1e-7");
});
