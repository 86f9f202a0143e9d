import type { Program, ProgramMatrix, ProgramScalar, SparseEntries } from "@sdproj/model";
import { type OpenForm, openForm } from "./forms.js";
import { checkLimit, LIMITS } from "./limits.js";
import { fileSign, type StandardFile } from "./problem-file.js";

/** A standard-form problem as a program in the entries of X, with the file's own objective and the same norm. */
export function standardToProgram(file: StandardFile): Program {
  const { blocks, C, A, b } = file.problem;
  const count = blocks.reduce((sum, { kind, size }) => sum + (kind === "psd" ? 1 : size), 0);
  checkLimit("the number of variables", count, LIMITS.names);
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
  for (const k of C.value.keys()) add(objective, C, k, fileSign(file) * C.value[k]);
  for (const k of A.value.keys()) add(rows[A.constraint[k]], A, k, A.value[k]);
  return {
    sense: file.sense,
    objective,
    scalars,
    matrices,
    constraints: rows.map((form, i) => ({ kind: "linear", name: `c${i}`, form, lower: b[i], upper: b[i] })),
  };
}
