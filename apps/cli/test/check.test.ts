import { describe, expect, it } from "vitest";
import { DISC, DISC_TARGET, lines, SEGMENT, workspace } from "./support.js";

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

it("lets no large row hide a small one", async () => {
  const p = lines("2", "1", "-2", "1 1e10", "1 1 1 1 1", "2 1 2 2 1");
  const { json } = workspace({ p, s: lines("0 0", "2 1 1 1 2", "2 1 2 2 1e10") });
  expect(await json("check p s", 3)).toMatchObject({ rowError: 0.25, worstRow: "constraint 1" });
});

it.each([
  [DISC.replace("3\n1\n", "3\n-1\n"), 4, "b'y < 0 and A*(y) is semidefinite"],
  [DISC.replace("1 1 2 2 1\n", ""), 5, /<C,X> > 0.*unbounded above/],
])("explains a certificate in the file's signs (%#)", async (p, code, words) => {
  const { json } = workspace({ p });
  expect((await json("solve p --out s", code)).message).not.toMatch(/below|falls/);
  expect((await json("check p s", code)).message).toMatch(words);
});

describe("check --target", () => {
  const statusOf = async (files, flags, code) =>
    (await workspace(files).json(`check p s ${flags}`, code)).projection.status;

  it.each([
    ["a,1\nb,1\n", "--target zero", "verified", 0],
    ["a,0.5\nb,1.5\n", "--target zero", "refuted", 3],
    ["a,0.5\nb,1.5\n", "--target t", "verified", 0],
    ["a,0.5\nb,1.5\n", "--target zero --weights w", "verified", 0],
    ["a,0.5\nb,0.5\n", "--target zero", "unknown", 3],
  ])("judges the values %j with %s", async (s, flags, status, code) => {
    expect(await statusOf({ p: SEGMENT, s, t: "a,1\nb,2\n", w: "a,3\nb,1\n" }, flags, code)).toBe(status);
  });

  it("judges a saved projection against its own target and another", async () => {
    const { json, run } = workspace({ p: DISC, t: DISC_TARGET });
    await json("project p --target t --out s");
    expect((await json("check p s --target t")).projection.status).toBe("verified");
    const { code, stdout } = await run("check p s --target zero");
    expect([code, stdout]).toEqual([3, expect.stringMatching(/^status +optimal$.*^projection +refuted$/ms)]);
    expect((await json("check p s --target zero --only dual")).projection.status).toBe("verified");
  });

  it("refuses weights without a target", async () => {
    const { code, stderr } = await workspace({ p: SEGMENT, s: "a,1\nb,1\n" }).run("check p s --weights s");
    expect([code, stderr]).toEqual([2, expect.stringContaining("--weights needs --target")]);
  });
});

it("finds duals for the exact optimum of a degenerate quadratic program", async () => {
  // min (a + b)^2 / 2 - 2 (a + b) + c^2 / 2 with a + b + c <= 2, whose row is tight and has the dual 0.
  const p = lines(
    ...["NAME", "ROWS", " N COST", " L CAP", "COLUMNS", " a COST -2 CAP 1", " b COST -2 CAP 1", " c CAP 1"],
    ...["RHS", " R CAP 2", "QUADOBJ", " a a 1", " a b 1", " b b 1", " c c 1", "ENDATA"],
  );
  const { json } = workspace({ p, s: "a,1\nb,1\nc,0\n", near: "a,1\nb,0.99\nc,0\n" });
  expect((await json("check p s --target zero")).objective).toBe(-2);
  await json("check p near", 3);
});
