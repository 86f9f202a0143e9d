import type { Point, Problem, Program, ProgramValues } from "@sdproj/model";
import type { Report } from "./report.js";

type Drawn = Pick<Report, "matrices" | "vectors">;

/** A program with more matrix variables than this has them drawn together, so that the page stays short. */
const MAX_SEPARATE = 4;

/** What a report draws of a solution in standard form: X and S. */
export function drawnFromPoint({ X, S }: Point, { blocks }: Problem): Drawn {
  return {
    matrices: [
      { name: "X", blocks, values: X },
      { name: "S", blocks, values: S },
    ],
  };
}

/** What a report draws of a program's solution: its scalar and matrix variables. */
export function drawnFromValues(values: ProgramValues, program: Program): Drawn {
  const blocks = program.matrices.map(({ size }) => ({ kind: "psd", size }) as const);
  const labels = program.scalars.map(({ name }) => name);
  return {
    vectors: [{ name: "the scalar variables", values: values.scalars, labels }],
    matrices:
      blocks.length > MAX_SEPARATE
        ? [{ name: "the matrix variables", blocks, values: values.matrices }]
        : program.matrices.map(({ name }, k) => ({
            name,
            blocks: [blocks[k]],
            values: [values.matrices[k]],
          })),
  };
}
