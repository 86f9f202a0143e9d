import { InputError, type Program } from "@sdproj/model";
import { peerProblem } from "./speed/conic/peer-problem.js";

export type Range = [least: number, greatest: number];

/** Flux variability analysis: hold the objective at its optimum, and solve twice for each column from the last basis. */
export async function rangesByHighs(
  program: Program,
  columns: readonly number[],
): Promise<{ ranges: Range[]; seconds: number }> {
  const { q, boxed } = peerProblem(program);
  if (!boxed || program.quadratic?.length) throw new InputError("the loop takes a linear program");
  const highs = await (await import("highs")).default();
  const { optimal, unbounded, unboundedOrInfeasible } = highs.constants.modelStatus;
  const { A, ...bounds } = boxed;
  const shape = { numCols: q.length, numRows: bounds.rowLower.length };
  const matrix = { format: "csc", ...shape, starts: A.start, indices: A.index, values: A.value } as const;

  const started = performance.now();
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false });
    model.passModel({ ...shape, ...bounds, colCost: q, matrix });
    if (model.run().modelStatus !== optimal) throw new InputError("HiGHS finds no optimum");
    const indices = q.flatMap((cost, j) => (cost === 0 ? [] : [j]));
    model.addRow(-Infinity, model.getObjectiveValue(), { indices, values: indices.map((j) => q[j]) });
    for (const j of indices) model.changeColCost(j, 0);
    // A new cost leaves the basis feasible, which suits the primal simplex method.
    model.options.set({ simplex_strategy: 4 });
    const extreme = (j: number, sign: 1 | -1): number => {
      model.changeColCost(j, sign);
      const { modelStatus } = model.run();
      const isOpen = modelStatus === unbounded || modelStatus === unboundedOrInfeasible;
      const value = modelStatus === optimal ? model.getObjectiveValue() : isOpen ? -Infinity : Number.NaN;
      model.changeColCost(j, 0);
      return sign * value;
    };
    const ranges = columns.map((j): Range => [extreme(j, 1), extreme(j, -1)]);
    return { ranges, seconds: (performance.now() - started) / 1000 };
  } finally {
    model.dispose();
  }
}
