import { expect, it } from "vitest";
import { DISC, lines, near, SEGMENT, workspace } from "./support.js";

/** The optima have f = 3, x(1,2) + y = 1 and any u >= 2. */
const MIXED = lines(
  ...[
    "Minimize",
    " cost: f",
    "Subject To",
    " floor: f >= 3",
    " split: x(1,2) + y = 1",
    " open: u >= 2",
    "End",
  ],
);
/** Minimize (a + b - 2)^2 with a, b >= 0. */
const SQUARE = lines(
  ...["NAME", "ROWS", " N COST", "COLUMNS", " a COST -4", " b COST -4", "RHS", " R COST -4"],
  ...["QUADOBJ", " a a 2", " a b 2", " b b 2", "ENDATA"],
);
/** Minimize x0 with x0 >= exp(x1) and x1 >= 0, beside 1 >= exp(x2). */
const EXPONENTIAL = lines(
  ...["VER", "3", "OBJSENSE", "MIN", "VAR", "3 1", "F 3", "CON", "7 3", "EXP 3", "EXP 3", "L+ 1"],
  ...[
    "OBJACOORD",
    "1",
    "0 1",
    "ACOORD",
    "4",
    "0 0 1",
    "2 1 1",
    "5 2 1",
    "6 1 1",
    "BCOORD",
    "3",
    "1 1",
    "3 1",
    "4 1",
  ],
);
const span = (least, greatest) => [least, greatest].map((end) => (end === null ? null : near(end)));

it.each([
  ["MPS", SEGMENT, 12, { a: span(0, 2), b: span(0, 2) }],
  ["LP", MIXED, 3, { f: span(3, 3), "x(1,2)": span(0, 1), y: span(0, 1), u: span(2, null) }],
  ["QPS", SQUARE, 0, { a: span(0, 2), b: span(0, 2) }],
  ["CBF", EXPONENTIAL, 1, { x0: span(1, 1), x1: span(0, 0), x2: span(null, 0) }],
])("ranges each variable of a %s file", async (_, p, objective, ranges) => {
  const result = await workspace({ p }).json("range p");
  expect(result).toMatchObject({ status: "optimal", objective: near(objective) });
  expect(result.ranges).toEqual(ranges);
});

it("ranges the entries of an SDPA file's matrix", async () => {
  const { json } = workspace({ p: DISC });
  const [diagonal, across, zero] = [span(0, 1), span(-0.5, 0.5), span(0, 0)];
  const result = await json("range p");
  expect(result.objective).toEqual(near(2));
  expect(Object.values(result.ranges)).toEqual([diagonal, across, zero, diagonal, zero, zero]);
  expect((await json("range p --variables X0[1,0],X0[2,2]")).ranges).toEqual({
    "X0[0,1]": across,
    "X0[2,2]": zero,
  });
});

it("takes names with commas, and lists what can move first", async () => {
  const { stdout } = await workspace({ p: MIXED }).run("range p --variables f,x(1,2) --variables u");
  expect(stdout).toMatch(/Can move \(2 of 3.*x\(1,2\) +0 +1\nu +2 +no bound\n.*same in every.*f +3\n$/s);
});

it.each([
  [SEGMENT, "a,c", '"c" is not a variable of this problem, which has a, b'],
  [DISC, "X[0,1]", '"X[0,1]" is not a variable of this problem, which has X0'],
  [DISC, "X0[0,3]", "indices go from 0 to 2"],
])("refuses an unknown name, case %#", async (p, names, message) => {
  const { code, stderr } = await workspace({ p }).run(`range p --variables ${names}`);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it("never gives a range that was not found as unbounded", async () => {
  const { json, run } = workspace({ p: SEGMENT });
  const result = await json("range p --time-limit 0", 6);
  expect([result.status, result.ranges, result.notFound]).toEqual(["time_limit", {}, ["a", "b"]]);
  expect((await run("range p --max-iterations 1")).stdout).toMatch(/a +not found +not found/);
});

it.each([
  [SEGMENT.replace("CAP 2", "CAP -2"), 4],
  [SEGMENT.replace("L CAP", "G CAP"), 5],
])("has no ranges without an optimum, case %#", async (p, code) => {
  const { objective, ranges } = await workspace({ p }).json("range p", code);
  expect([objective, ranges]).toEqual([null, {}]);
});

it("draws ranges and conflicts", async () => {
  const { json, read, run } = workspace({ p: MIXED, q: SEGMENT.replace("CAP 2", "CAP -2") });
  await json("range p --report p.html");
  expect(read("p.html")).toContain("3 of 4 can move");
  await json("conflict q --report q.html", 4);
  expect(read("q.html")).toContain("<li>CAP</li>");
  expect([(await run("range p --report p")).code, read("p")]).toEqual([2, MIXED]);
});
