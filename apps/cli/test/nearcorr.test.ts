import { expect, it } from "vitest";
import { lines, near, workspace } from "./support.js";

/** Three variables cannot all have correlations below -1/2, and by symmetry that is the answer. */
const MATRIX = lines("Our guesses;;;", ";=a;Öl;c", "=a;100%", "Öl;-80%;100%", "c;-0,8;-0,8;1");
const numbers = (text) =>
  text
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").slice(1).map(Number));

it("repairs a spreadsheet's matrix, and writes its labels back as text", async () => {
  const { json, read } = workspace({ m: MATRIX });
  const result = await json("nearcorr m --out c.csv");
  expect(result).toMatchObject({ status: "optimal", primal: { distance: near(0.3 * Math.sqrt(6)) } });
  expect(result).not.toHaveProperty("dual");
  expect(read("c.csv").split("\n")[0]).toBe(`\ufeff,"'=a",Öl,c`);
  expect(numbers(read("c.csv"))[0]).toEqual([1, near(-0.5), near(-0.5)]);
  expect((await json("nearcorr c.csv")).primal.distance).toEqual(near(0));
});

it.each([
  // With r12 fixed, the other two satisfy 2 r^2 = 1 + r12.
  ["--fixed mask", [1, -0.8, near(-Math.sqrt(0.1))]],
  // The least eigenvalue is 1 + 2 r.
  ["--min-eigenvalue 0.2", [1, near(-0.4), near(-0.4)]],
  ["--weights heavy", [1, expect.closeTo(-0.8, 2), expect.closeTo(-Math.sqrt(0.1), 2)]],
])("takes %s", async (flag, firstRow) => {
  const { run } = workspace({ m: MATRIX, mask: "1,1,0\n1,1,0\n0,0,1\n", heavy: "1\n1\n0.001\n" });
  expect(numbers((await run(`nearcorr m --out - ${flag}`)).stdout)[0]).toEqual(firstRow);
});

it("scales covariances, and warns when they come unannounced", async () => {
  const { run, json } = workspace({ m: lines(",a,b", "a,4,9", "b,9,9") });
  expect(numbers((await run("nearcorr m --covariance -o -")).stdout)).toEqual([
    [1, near(1)],
    [near(1), 1],
  ]);
  expect(numbers((await run("nearcorr m --keep-variances -o -")).stdout)).toEqual([
    [4, near(6)],
    [near(6), 9],
  ]);
  expect((await json("nearcorr m")).warnings).toEqual([expect.stringContaining("--covariance")]);
});

it("writes no matrix when the fixed entries allow none", async () => {
  const { json, read } = workspace({ m: MATRIX, all: "1\n1,1\n1,1,1\n", "c.csv": "earlier" });
  expect((await json("nearcorr m --fixed all --out c.csv", 4)).status).toBe("primal_infeasible");
  expect(read("c.csv")).toBe("earlier");
});

it("keeps the row of a zero variance zero, and repairs the rest", async () => {
  const m = lines(",a,cash,b", "a,4,0,9", "cash,0,0,0", "b,9,0,9");
  const { run, json } = workspace({ m, stray: "4,1\n1,0\n", mask: "1,1\n1,1\n" });
  expect(numbers((await run("nearcorr m --keep-variances -o -")).stdout)).toEqual([
    [4, 0, near(6)],
    [0, 0, 0],
    [near(6), 0, 9],
  ]);
  expect(numbers((await run("nearcorr m --covariance -o -")).stdout)[1]).toEqual([0, 1, 0]);
  const stray = await run("nearcorr stray --keep-variances -o -");
  expect(stray).toMatchObject({ stdout: "4,0\n0,0\n", stderr: expect.stringContaining("no variance") });
  expect((await run("nearcorr stray --covariance --fixed mask")).stderr).toContain("allows only 0");
  expect((await json("nearcorr m --covariance")).primal.distance).toEqual(near(0.5 * Math.SQRT2));
});

it("keeps a label's escape codes from the terminal, but not from a file", async () => {
  const { run, read } = workspace({ m: lines(",\x1b[31ma,b", "\x1b[31ma,1,0.5", "b,0.5,1") });
  for (const flags of ["", "-o -"]) expect((await run(`nearcorr m ${flags}`)).stdout).toContain("?[31ma");
  await run("nearcorr m -o c.csv");
  expect(read("c.csv")).toContain("\x1b[31ma");
});
