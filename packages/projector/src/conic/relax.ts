import { INACTIVE_BIAS, type Polished, type RunOutcome, solveDirectly, unitsAt } from "@sdproj/central-path";
import { vector } from "@sdproj/kkt";
import { type ConicPoint, sparse } from "@sdproj/model";
import { identify, type Optimum, read } from "./identify.js";
import { pinnedByQuadratic } from "./pin-quadratic.js";
import type { Pipeline } from "./pipeline.js";
import { ReducedSet } from "./reduced-set.js";
import { primalSet } from "./restrict.js";
import { RowSelection } from "./rows.js";
import { CLEAR_MULTIPLIER, EXACT_ROWS, MOST_RELAXATIONS } from "./tolerances.js";

type Run = Pick<RunOutcome, "problem" | "cones">;

/**
 * The exact solution of a quadratic program in which some s and z both vanish. The polish would keep such rows
 * feasible with multipliers, which then spoil z and Px. But both follow from the rows with z > 0 alone, as equations.
 * A linear program then finds x, and shows that the rows were the right ones. Undefined if they were not.
 */
export async function relax(
  run: Run,
  interior: ConicPoint,
  pipeline: Pipeline,
): Promise<(Optimum & Polished) | undefined> {
  const { problem } = run;
  const { P, groups } = problem;
  if (P.index.length === 0 || groups.isGrouped.includes(1)) return undefined;
  const units = unitsAt(problem, interior);
  const isActive = new Uint8Array(units.s.length);
  let isDegenerate = false;
  for (let i = 0; i < isActive.length; i++) {
    const ratio = (interior.z[i] * units.s[i]) / (interior.s[i] * units.z[i]);
    if (!groups.isInequality[i] || ratio > INACTIVE_BIAS) isActive[i] = 1;
    else if (ratio > 1 / INACTIVE_BIAS) isDegenerate = true;
  }
  if (!isDegenerate) return undefined;
  const isPinned = pinnedByQuadratic(P, pipeline.backend);
  if (!isPinned.includes(0)) return undefined;
  const relaxed = await solveOnActiveRows(run, interior, isActive, pipeline);
  if (!relaxed) return undefined;

  const set = primalSet(relaxed, "solving", isPinned);
  const reduced = new ReducedSet(set);
  if (reduced.error > EXACT_ROWS) return undefined;
  const q = new Float64Array(sparse.columnCount(reduced.basis));
  const { point: inside, optimum } = await identify({ ...reduced.constraints, q }, pipeline, "relax", {
    uncertainty: reduced.uncertainty.b,
  });
  if (!optimum?.isExact || !optimum.step) return undefined;

  const [slacks, room] = [reduced.rows.spread(inside.s), reduced.rows.spread(optimum.v)];
  const { columns, rows } = problem.scaling;
  const [v, s] = [relaxed.v, new Float64Array(rows.length)];
  for (let i = 0; i < v.length; i++) {
    if (isActive[i]) continue;
    const row = set.rowOf[i];
    // A row without a variable has the same slack everywhere.
    const isConstant = reduced.rows.rowOf[row] < 0;
    s[i] = isConstant ? relaxed.point.s[i] : slacks[row] * rows[i];
    if (!isConstant) v[i] = Math.max(0, room[row]);
  }
  const x = vector.over(reduced.variables(inside.x), columns);
  const moved = reduced.variables(optimum.problem.unscale(optimum.step).x, reduced.uncertainty.origin);
  const error = Math.max(relaxed.error, optimum.error, reduced.error);
  const step = { ...relaxed.step, x: vector.over(moved, columns) };
  return {
    ...relaxed,
    faces: new Map(),
    point: { x, s, z: relaxed.point.z },
    step,
    error,
    fullError: error,
    isFinal: true,
  };
}

/** Starts from x = 0, since the loop's x is huge where the optimal set is unbounded. Rows without a clear z are let go. */
async function solveOnActiveRows(
  run: Run,
  interior: ConicPoint,
  isActive: Uint8Array,
  { backend, monitor }: Pipeline,
): Promise<(Optimum & Polished) | undefined> {
  const { problem } = run;
  const { original } = problem;
  const { z } = problem.unscale(interior);
  for (let round = 0; round < MOST_RELAXATIONS; round++) {
    const rows = new RowSelection(original.cones, isActive);
    const equations = {
      ...original,
      A: rows.ofMatrix(original.A),
      b: rows.ofVector(original.b),
      cones: [{ kind: "zero", size: rows.count } as const],
    };
    const solveFrom = (x: Float64Array) =>
      solveDirectly(equations, backend, monitor, { x, s: new Float64Array(rows.count), z: rows.ofVector(z) });
    const outcome = await solveFrom(new Float64Array(original.q.length));
    if (!outcome?.polished) return undefined;
    const spread = ({ x, s, z }: ConicPoint) => problem.scale({ x, s: rows.spread(s), z: rows.spread(z) });
    const [point, step] = [outcome.point, outcome.problem.unscale(outcome.polished.step)].map(spread);
    const values = sparse.addProduct(new Float64Array(z.length), problem.A, point.x);
    for (let i = 0; i < z.length; i++) if (!isActive[i]) point.s[i] = Math.max(0, problem.b[i] - values[i]);
    const polished = { ...outcome.polished, point, step };
    const optimum = { ...polished, ...read(run, polished), step };
    let isClear = true;
    for (let i = 0; i < z.length; i++) {
      if (!isActive[i] || !problem.groups.isInequality[i] || optimum.v[i] < -CLEAR_MULTIPLIER) continue;
      isActive[i] = 0;
      isClear = false;
    }
    if (!isClear) continue;
    // A Newton step does not see a curvature far below its damping. A second solution, from elsewhere, does.
    const size = 1 + Math.sqrt(vector.dot(point.x, point.x) / point.x.length);
    const other = await solveFrom(
      problem.scaling.columns.map((unit, j) => size * unit * Math.sin((j + 1) ** 2)),
    );
    const apart =
      other &&
      vector.over(
        vector.combine(other.point.x, 1, other.point.x, -1, outcome.point.x),
        problem.scaling.columns,
      );
    return apart && { ...optimum, anchor: { x: point.x, step: apart } };
  }
  return undefined;
}
