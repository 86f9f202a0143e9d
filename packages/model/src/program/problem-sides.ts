import type { Problem, SparseEntries } from "../problem.js";
import type { Program, ProgramConstraint, ProgramMatrix, ProgramScalar } from "./program.js";
import { triangleIndex } from "./shape.js";

interface OpenForm {
  constant: number;
  scalars: [number, number][];
  matrices: [number, number, number, number][];
}

const openForm = (): OpenForm => ({ constant: 0, scalars: [], matrices: [] });

/** A problem in standard form as a program in the entries of X. A maximization has the objective -<C,X>. */
export function primalProgram({ blocks, C, A, b }: Problem, sense: Program["sense"] = "minimize"): Program {
  const scalars: ProgramScalar[] = [];
  const matrices: ProgramMatrix[] = [];
  const firstVariable = blocks.map(({ kind, size }) => {
    if (kind === "psd") return matrices.push({ name: `X${matrices.length}`, size }) - 1;
    for (let k = 0; k < size; k++) scalars.push({ name: `x${scalars.length}`, lower: 0 });
    return scalars.length - size;
  });
  const add = (form: OpenForm, { block, row, col }: SparseEntries, k: number, value: number): void => {
    const first = firstVariable[block[k]];
    if (blocks[block[k]].kind === "psd") form.matrices.push([first, row[k], col[k], value]);
    else form.scalars.push([first + row[k], value]);
  };
  const objective = openForm();
  const rows = Array.from(b, openForm);
  for (const k of C.value.keys()) add(objective, C, k, sense === "minimize" ? C.value[k] : -C.value[k]);
  for (const k of A.value.keys()) add(rows[A.constraint[k]], A, k, A.value[k]);
  return {
    sense,
    objective,
    scalars,
    matrices,
    constraints: rows.map((form, i) => ({ kind: "linear", name: `c${i}`, form, lower: b[i], upper: b[i] })),
  };
}

/** Its dual as a program in y: max b'y s.t. C - A*(y) is psd. */
export function dualProgram({ blocks, C, A, b }: Problem): Program {
  const slacks = blocks.map(() => new Map<number, [row: number, col: number, form: OpenForm]>());
  const formAt = ({ block, row, col }: SparseEntries, k: number): OpenForm => {
    const place = triangleIndex(row[k], col[k]);
    const entry = slacks[block[k]].get(place) ?? [row[k], col[k], openForm()];
    slacks[block[k]].set(place, entry);
    return entry[2];
  };
  for (const k of C.value.keys()) formAt(C, k).constant += C.value[k];
  for (const k of A.value.keys()) formAt(A, k).scalars.push([A.constraint[k], -A.value[k]]);
  return {
    sense: "maximize",
    objective: { scalars: Array.from(b, (value, i) => [i, value]) },
    scalars: Array.from(b, (_, i) => ({ name: `y${i}` })),
    matrices: [],
    constraints: blocks.flatMap(({ kind, size }, k): ProgramConstraint[] => {
      const entries = [...slacks[k].values()];
      if (kind === "psd") return [{ kind, name: `S${k}`, size, entries }];
      return entries.map(([i, , form]) => ({ kind: "linear", name: `S${k}[${i}]`, form, lower: 0 }));
    }),
  };
}
