import { vector } from "@sdproj/kkt";
import { type ConicPoint, sparse } from "@sdproj/model";
import type { Optimum } from "./identify.js";

/** Completes x and z with the slack nearest to b - Ax, and measures them on the problem that the optimum solves. */
export function verify(
  { problem, cones, residuals }: Pick<Optimum, "problem" | "cones" | "residuals">,
  x: Float64Array,
  z: Float64Array,
): { point: ConicPoint; error: number } {
  const scaled = problem.scale({ x, s: new Float64Array(z.length), z });
  const slack = sparse.addProduct(new Float64Array(z.length), problem.A, scaled.x);
  vector.combine(slack, 1, problem.b, -1, slack);
  for (const cone of cones) cone.project(scaled.s, slack, 1);
  residuals.update({ ...scaled, tau: 1, kappa: 0 });
  return { point: { x, s: vector.over(scaled.s, problem.scaling.rows), z }, error: residuals.error };
}
