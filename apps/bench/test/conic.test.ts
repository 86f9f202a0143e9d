import { plantedProgram } from "@sdproj/fixtures";
import { expect, test } from "vitest";
import { agrees, peerStatus } from "../src/programs/collections.js";
import { checked, isSolved, isWrong } from "../src/programs/judge.js";
import { cvxjsCall, highsCall } from "../src/speed/conic/js-peers.js";
import { peerProblem } from "../src/speed/conic/peer-problem.js";
import { conic } from "../src/speed/parts/conic.js";

async function outcomeOf(call) {
  const { status, objective } = (await (await call)())();
  return { status: peerStatus(status), objective };
}

test.each([
  ["cvxjs", "qp"],
  ["cvxjs", "socp"],
  ["cvxjs", "exp"],
  ["highs-js", "qp"],
  ["highs-js", "banded"],
])("%s finds the planted objective of %s in what it is given", async (peer, kind) => {
  const { program, objective } = plantedProgram(kind, 30);
  const found = await outcomeOf((peer === "cvxjs" ? cvxjsCall : highsCall)(peerProblem(program), 10));
  expect(found).toEqual({ status: "optimal", objective: expect.closeTo(objective, 5) });
});

test("the peers' form keeps a maximum, its constant and a rotated cone", async () => {
  // max 1 + x with 2 * 2 * 4 >= x^2
  const x = { scalars: [[0, 1]] };
  const program = {
    sense: "maximize",
    objective: { ...x, constant: 1 },
    scalars: [{ name: "x" }],
    matrices: [],
    constraints: [{ kind: "rotated", name: "cone", forms: [{ constant: 2 }, { constant: 4 }, x] }],
  };
  expect((await outcomeOf(cvxjsCall(peerProblem(program), 10))).objective).toBeCloseTo(5, 6);
});

test("a claim is judged by the point and the reference, not by what is reported", () => {
  const { program, answer, duals, objective } = plantedProgram("lp", 30);
  const verdicts = (result, reference) =>
    [isSolved, isWrong].map((judge) => judge(checked(program, result), { objective: reference }));
  const right = { status: "optimal", ...answer, duals };
  const moved = { ...right, scalars: answer.scalars.map((value) => value + 1e-3), objective };
  expect(verdicts(right, objective)).toEqual([true, false]);
  expect(verdicts(right, objective + 1)).toEqual([false, true]);
  expect(verdicts(moved, undefined)).toEqual([false, true]);
  expect(verdicts({ ...moved, status: "inaccurate" }, objective)).toEqual([false, false]);
  expect(verdicts({ status: "primal_infeasible" }, undefined)).toEqual([false, true]);
  expect(agrees({ status: peerStatus("AlmostSolved"), objective }, objective)).toBe(false);
});

test("the means take only the problems that both solve", async () => {
  const seconds = { a: [2, 1], b: [8, 1], c: [100, 1] };
  const once = ({ name }, problem) => ({
    status: name === "wasm" && problem === "qp-c" ? "stalled" : "optimal",
    objective: 0,
    solverSeconds: seconds[problem.at(-1)][name === "wasm" ? 0 : 1],
  });
  const { tables, goals } = await conic({
    data: {
      table: () =>
        Object.keys(seconds).map((name) => ({ file: `${name}.mps`, objective: 0, clarabel_status: "" })),
      bytes: () => "NAME\nROWS\n N cost\nCOLUMNS\n a cost 1\nENDATA\n",
    },
    runner: { file: (name) => name, once },
    backends: ["wasm"],
    peers: ["cvxjs"],
    select: (names) => names.filter((name) => name.startsWith("qp/")),
  });
  expect(tables.Solved).toEqual([{ collection: "qp", problems: 3, wasm: 2, cvxjs: 3 }]);
  expect(goals.at(-1)).toEqual({ goal: "wasm / cvxjs on all is at most 1", figure: 4, met: false });
});
