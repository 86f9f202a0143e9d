import { Random } from "@sdproj/fixtures";
import { createJsBackend, createProblem, findConflict, solveProgram } from "sdproj";
import { expect, it } from "vitest";
import { deletionFilter } from "../src/conflict/deletion-filter.js";
import { form, linear, program } from "./support.js";

const backend = createJsBackend();
const find = (p, options = {}) => findConflict(p, { ...options, backend });
const named = (name, c, bounds) => ({ ...linear(c, bounds), name });
const positive = { lower: 0 };

const plan = program(
  [positive, { lower: 0, upper: 1 }, positive],
  [1, 1, 1],
  [
    named("slack", [1, 1, 1], { upper: 100 }),
    named("demand", [1, 1], { lower: 5 }),
    named("supply", [1], { upper: 2 }),
  ],
);

it("names the rows and bounds that conflict", async () => {
  expect(await find(plan)).toMatchObject({
    status: "primal_infeasible",
    conflict: { rows: ["demand", "supply"], bounds: ["x1"], irreducible: true },
  });
});

it.each([
  [program([{}, { lower: 2, upper: 1 }], []), [], ["x1"]],
  [program([positive], [], [named("crossed", [1], { lower: 2, upper: 1 })]), ["crossed"], []],
  [
    program([positive], [], [named("fine", [1], { lower: 1 }), named("empty", [], { lower: 1 })]),
    ["empty"],
    [],
  ],
  [
    program(
      [{ lower: 2 }, positive],
      [],
      [{ kind: "second_order", name: "disc", forms: [form([], 1), form([1]), form([0, 1])] }],
    ),
    ["disc"],
    ["x0"],
  ],
  [createProblem({ blocks: [2], A: [[[1, 0]], [[0, 1]]], b: [1, -1] }), ["c1"], ["X0"]],
  [createProblem({ blocks: [2], A: [[[1, 1]], [[2, 2]]], b: [1, 1] }), ["c0", "c1"], []],
])("finds conflict %#", async (p, rows, bounds) => {
  expect((await find(p)).conflict).toMatchObject({ rows, bounds, irreducible: true });
});

it.each([1, 2, 3])("leaves a set from which nothing can be dropped (seed %i)", async (seed) => {
  const random = new Random(seed);
  const rows = Array.from({ length: 30 }, (_, i) =>
    named(
      `r${i}`,
      [0, 1, 2, 3].map(() => random.normal()),
      { lower: 1 },
    ),
  );
  const { conflict } = await find(program([{}, {}, {}, {}], [], rows));
  // In general position it takes one half-space more than there are variables.
  expect(conflict.rows).toHaveLength(5);
  const statusWithout = async (name) => {
    const kept = rows.filter((row) => conflict.rows.includes(row.name) && row.name !== name);
    return (await solveProgram(program([{}, {}, {}, {}], [], kept), { backend })).status;
  };
  expect(await statusWithout("")).toBe("primal_infeasible");
  for (const name of conflict.rows) expect(await statusWithout(name)).toBe("optimal");
});

it("gives an unbounded program's ray by name, and nothing for a bounded one", async () => {
  const open = program(
    [positive, {}, { lower: 0, upper: 3 }],
    [1, 0, 1],
    [linear([1, 2], { lower: 1, upper: 1 })],
    "maximize",
  );
  const result = await find(open);
  expect(result).toMatchObject({
    status: "dual_infeasible",
    message: expect.stringContaining("unbounded above"),
  });
  expect(result.ray).toEqual({ x0: 1, x1: expect.closeTo(-0.5, 6) });
  const bounded = await find({ ...open, sense: "minimize" });
  expect([bounded.status, bounded.conflict, bounded.ray]).toEqual(["optimal", undefined, undefined]);
});

it("calls a program infeasible even if it also has a ray", async () => {
  const both = { ...plan, scalars: [...plan.scalars, { name: "free" }], objective: form([0, 0, 0, 1]) };
  expect((await find(both)).status).toBe("primal_infeasible");
});

it("stops at its limits, with what it has proved", async () => {
  expect(await find(plan, { timeLimit: 0 })).toMatchObject({ status: "time_limit", solves: 0 });
  expect(await find(plan, { signal: AbortSignal.abort() })).toMatchObject({ status: "aborted", solves: 0 });
  const { iterations } = await find(plan);
  expect(await find(plan, { maxIterations: Math.floor(0.8 * iterations) })).toMatchObject({
    status: "iteration_limit",
    conflict: { irreducible: false },
  });
});

it("filters in few tests when certificates tell nothing, and admits what it could not decide", async () => {
  const all = Array.from({ length: 10_000 }, (_, k) => k);
  const culprits = [17, 5000, 9990];
  let tests = 0;
  const oracle = (kind) => async (members) => {
    tests++;
    return culprits.every((k) => members.includes(k)) ? { kind: "infeasible", support: members } : { kind };
  };
  expect(await deletionFilter(all, all, oracle("feasible"))).toEqual({
    members: culprits,
    isIrreducible: true,
  });
  expect(tests).toBeLessThan(150);
  expect(await deletionFilter(all, [], oracle("undecided"))).toEqual({
    members: culprits,
    isIrreducible: false,
  });
});
