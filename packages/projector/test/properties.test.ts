import {
  combine,
  inner,
  permute,
  plantedVariant,
  Random,
  rotate,
  scaleCost,
  shiftCost,
} from "@sdproj/fixtures";
import { createProblem } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { project } from "../src/index.js";
import { at, backend, expectClose, expectOptimal, randomTarget } from "./helpers.js";

const range = (n) => Array.from({ length: n }, (_, i) => i);

/** Lovász's theta of a hexagon with a tail, which has many optima on both sides. */
const theta = createProblem({
  blocks: [7],
  C: [range(7).map(() => Array(7).fill(-1))],
  A: [[Array(7).fill(1)], ...range(6).map((i) => [at([i, (i + 1) % 6, 1])]), [at([0, 6, 1])]],
  b: [1, ...Array(7).fill(0)],
});

/** An assignment with tied costs. One of its rows is redundant. */
const assignment = createProblem({
  blocks: [-16],
  C: [range(16).map((k) => 1 + ((k + (k >> 2)) % 2))],
  A: range(8).map((row) => [range(16).map((k) => Number(row < 4 ? k % 4 === row : k >> 2 === row - 4))]),
  b: Array(8).fill(1),
});

const planted = ["both-boundary", "mixed-blocks", "no-interior", "unbounded"].map((variant) => [
  variant,
  plantedVariant(variant, 31).problem,
]);

async function projected(problem, target) {
  const result = await project(problem, backend, { target });
  expectOptimal(problem, result);
  return { X: result.X, y: result.y };
}

describe.each([["theta", theta], ["assignment", assignment], ...planted])("on %s", (_, problem) => {
  const random = new Random(32);
  const targets = [0.1, 1, 1, 30].map((size) => randomTarget(problem, random, size));

  test("projecting twice changes nothing", async () => {
    for (const target of targets.slice(2)) {
      const once = await projected(problem, target);
      const twice = await projected(problem, once);
      expectClose(twice.X, once.X);
      expectClose(twice.y, once.y);
    }
  });

  test("answers are no farther apart than their targets, and none is nearer to another's target", async () => {
    const answers = [];
    for (const target of targets) answers.push(await projected(problem, target));
    for (const side of [({ X }) => X, ({ y }) => [y]]) {
      const less = (p, q) => combine(side(p), [-1], [side(q)]);
      const length = (M) => Math.sqrt(inner(M, M));
      for (const i of range(targets.length)) {
        for (const j of range(targets.length)) {
          const [step, away] = [less(answers[j], answers[i]), less(targets[i], answers[i])];
          expect(length(step)).toBeLessThanOrEqual(length(less(targets[j], targets[i])) + 1e-7);
          expect(inner(step, away)).toBeLessThanOrEqual(1e-7 * (1 + length(away)));
        }
      }
    }
  });

  test.each([
    ["adding A*(w) to C", () => shiftCost(problem, new Random(33).normals(problem.b.length, 10))],
    ["scaling C up", () => scaleCost(problem, 1e4)],
    ["scaling C down", () => scaleCost(problem, 3e-4)],
    ["permuting rows and blocks", () => permute(problem, 34)],
    ["an orthogonal change of basis", () => rotate(problem, 35)],
  ])("the answer follows %s", async (_, transform) => {
    const { problem: changed, forward, backward } = transform();
    const answer = await projected(problem, targets[1]);
    const other = backward(await projected(changed, forward(targets[1])));
    expectClose(other.X, answer.X);
    expectClose(other.y, answer.y);
  });
});
