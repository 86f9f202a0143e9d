import { createCones } from "@sdproj/cones";
import { Monitor } from "@sdproj/ipm";
import { KktSystem } from "@sdproj/kkt";
import { createJsBackend } from "@sdproj/linalg";
import { sparse } from "@sdproj/model";
import { expect, test } from "vitest";
import { polish, ScaledProblem } from "../../src/index.js";

test("the polish meets the regularized path's linear equations in one Newton step", async () => {
  const backend = createJsBackend();
  const one = Float64Array.of(1);
  const specs = [{ kind: "zero", size: 1 }] as const;
  const scaled = new ScaledProblem({ q: one, A: sparse.diagonal(one), b: one, cones: specs });
  // 2x + 1 + z = 0 and x - 3z = 1.
  const problem = Object.assign(scaled, { pulls: { x: Float64Array.of(2), z: Float64Array.of(3) } });
  const cones = createCones(specs, backend);
  const kkt = new KktSystem(problem, cones, backend);
  kkt.setPulls(problem.pulls.x, problem.pulls.z);
  const from = { x: one, s: Float64Array.of(0), z: one };
  const found = await polish({ problem, cones, kkt }, from, new Monitor({}, 2), {});
  kkt.release();
  expect(found?.point.x[0]).toBeCloseTo(-2 / 7, 6);
  expect(found?.point.z[0]).toBeCloseTo(-3 / 7, 6);
});
