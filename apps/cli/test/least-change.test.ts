import { expect, it } from "vitest";
import { DISC, lines, near, SEGMENT, workspace } from "./support.js";

const lp = (objective, ...rows) => lines(objective, "Subject To", ...rows, "End");
const PLANE = lp("Minimize\n cost: 0 a", " r: a + 2 b + 2 c = 9");
/** The 2 x 2 matrices with trace 4 and X12 = 1. */
const MATRIX = lines(
  ...["VER", "3", "OBJSENSE", "MIN", "PSDVAR", "1", "2", "CON", "2 1", "L= 2"],
  ...["FCOORD", "3", "0 0 0 0 1", "0 0 1 1 1", "1 0 1 0 0.5", "BCOORD", "2", "0 -4", "1 -1"],
);

it.each([
  [PLANE, "", { a: 1, b: 2, c: 2 }, 0, 3],
  [PLANE, "--norm 1", { a: 0, b: 2.25, c: 2.25 }, 0, 4.5],
  [PLANE, "--ignore a", { a: 9, b: 0, c: 0 }, 0, 0],
  [PLANE, "--norm 1 --ignore c", { a: 0, b: 0, c: 4.5 }, 0, 0],
  [SEGMENT, "--within 5%", { a: 0.7, b: 0.7 }, 11.4, 0.7 * Math.SQRT2],
  [SEGMENT, "--within 0.05 --norm 1", { a: 0.7, b: 0.7 }, 11.4, 1.4],
  [SEGMENT, "--within 0", { a: 1, b: 1 }, 12, Math.SQRT2],
  [lp("Minimize\n cost: - 4 a + [ 2 a^2 ] / 2", " r: a <= 9"), "--within 25%", { a: 1 }, -3, 1],
  [lp("Maximize\n gain: 4 a + [ - 2 a^2 ] / 2", " r: a <= 9"), "--within 25%", { a: 1 }, 3, 1],
])("finds the least change in case %#", async (p, flags, point, objective, distance) => {
  const { json, read } = workspace({ p });
  const result = await json(`project p ${flags} --out x.json`);
  expect(result).toMatchObject({ objective: near(objective), primal: { distance: near(distance) } });
  const expected = Object.entries(point).map(([name, value]) => [name, near(value)]);
  expect(JSON.parse(read("x.json")).variables).toEqual(Object.fromEntries(expected));
});

it("counts both triangles of a matrix in the 1-norm", async () => {
  expect((await workspace({ p: MATRIX }).json("project p --norm 1")).primal.distance).toEqual(near(6));
});

it.each(["", "--norm 1", "--within 1%"])("stays at an earlier result, with flags '%s'", async (flags) => {
  const { json } = workspace({ p: SEGMENT, t: "a,2\n" });
  await json("project p --target t --out old.json");
  expect((await json(`project p --target old.json ${flags}`)).primal.distance).toEqual(near(0));
});

it("reports an infeasible problem as such", async () => {
  await workspace({ p: SEGMENT.replace("CAP 2", "CAP -2") }).json("project p --norm 1 --out x.json", 4);
});

it.each([
  [SEGMENT, "--within 5", "a percentage such as 1%"],
  [SEGMENT, "--ignore z", '"z" is not a variable'],
  [SEGMENT, "--norm 1 --only dual", "do not go with"],
  [DISC, "--norm 1", "need named variables"],
])("refuses case %#", async (p, flags, message) => {
  const { code, stderr } = await workspace({ p }).run(`project p ${flags}`);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
