import type { AffineForm, Bounds } from "@sdproj/model";

/** An affine form while its terms are being collected. */
export interface OpenForm {
  constant: number;
  scalars: [variable: number, coefficient: number][];
  matrices: [variable: number, row: number, col: number, coefficient: number][];
}

export function openForm(): OpenForm {
  return { constant: 0, scalars: [], matrices: [] };
}

/** Leaves out infinite bounds, so that the result survives JSON. */
export function finiteBounds(lower = -Infinity, upper = Infinity): Bounds {
  return { ...(lower > -Infinity && { lower }), ...(upper < Infinity && { upper }) };
}

/** The sum of forms, with each nonzero term once and in the lower triangle, as files need them. */
export function mergeTerms(...forms: AffineForm[]): OpenForm {
  let constant = 0;
  const scalars = new Map<number, number>();
  const matrices = new Map<string, OpenForm["matrices"][number]>();
  for (const form of forms) {
    constant += form.constant ?? 0;
    for (const [variable, value] of form.scalars ?? [])
      scalars.set(variable, (scalars.get(variable) ?? 0) + value);
    for (const [variable, i, j, value] of form.matrices ?? []) {
      const [row, col] = [Math.max(i, j), Math.min(i, j)];
      const key = `${variable} ${row} ${col}`;
      matrices.set(key, [variable, row, col, (matrices.get(key)?.[3] ?? 0) + value]);
    }
  }
  return {
    constant,
    scalars: [...scalars].filter((term) => term[1] !== 0),
    matrices: [...matrices.values()].filter((term) => term[3] !== 0),
  };
}
