import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Checked } from "../../programs/judge.js";
import type { Compressed, PeerProblem } from "./peer-problem.js";

/** One call of a solver that is loaded and has its data. What it returns reads the outcome, outside the timing. */
export type Call = () => Promise<() => Checked & { iterations?: number }>;

interface CvxjsWasm {
  solve(...args: unknown[]): { status: string; obj_val: number; iterations: number };
}

/** The wasm build of Clarabel inside cvxjs, with the arguments and settings that cvxjs's `solveConic` gives it. */
export function cvxjsCall({ P, q, conic, sign, constant }: PeerProblem, timeLimit: number): Call {
  const require = createRequire(import.meta.url);
  // cvxjs imports this folder as a package, which only npm links for it.
  const wasm: CvxjsWasm = require(join(dirname(require.resolve("cvxjs")), "../wasm/pkg/nodejs"));
  const typed = ({ start, index, value }: Compressed): unknown[] => [
    Uint32Array.from(start),
    Uint32Array.from(index),
    Float64Array.from(value),
  ];
  const { A, b, cones } = conic;
  const sizes = (kind: string): number[] =>
    cones.flatMap((c) => (c.kind === kind && "size" in c ? c.size : []));
  const spec = {
    zero: sizes("zero")[0],
    nonneg: sizes("nonnegative")[0],
    soc: sizes("second_order"),
    exp: cones.filter(({ kind }) => kind === "exponential").length,
    power: cones.flatMap((cone) => (cone.kind === "power" ? cone.alpha : [])),
  };
  const settings = {
    verbose: false,
    max_iter: 200,
    time_limit: timeLimit,
    tol_gap_abs: 1e-8,
    tol_gap_rel: 1e-8,
  };
  const data = [
    ...typed(P.upper),
    Float64Array.from(q),
    ...typed(A),
    Float64Array.from(b),
    q.length,
    b.length,
  ];
  return async () => {
    const result = wasm.solve(...data, JSON.stringify(spec), JSON.stringify(settings));
    return () => ({
      status: result.status,
      objective: sign * result.obj_val + constant,
      iterations: result.iterations,
    });
  };
}

export async function highsCall(
  { P, q, boxed, sign, constant }: PeerProblem,
  timeLimit: number,
): Promise<Call> {
  if (!boxed) throw new Error("HiGHS takes no cones");
  const highs = await (await import("highs")).default();
  const { A, ...bounds } = boxed;
  const shape = { numCols: q.length, numRows: bounds.rowLower.length };
  const arrays = ({ start, index, value }: Compressed) => ({ starts: start, indices: index, values: value });
  const hessian = { format: "triangular", dimension: q.length, ...arrays(P.lower) } as const;
  return async () => {
    const model = highs.createModel();
    model.options.set({ output_flag: false, time_limit: timeLimit });
    model.passModel({
      ...shape,
      ...bounds,
      colCost: q,
      matrix: { format: "csc", ...shape, ...arrays(A) },
      ...(hessian.values.length > 0 && { hessian }),
    });
    const { modelStatus } = model.run();
    return () => {
      const named = Object.entries(highs.constants.modelStatus).find(([, code]) => code === modelStatus);
      const objective = sign * model.getObjectiveValue() + constant;
      model.dispose();
      return { status: named?.[0] ?? "failed", objective };
    };
  };
}
