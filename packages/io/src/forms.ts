import type { AffineForm, Bounds, Program, ProgramConstraint, ProgramScalar } from "@sdproj/model";

export type MatrixTerm = [variable: number, row: number, col: number, coefficient: number];

/** Shared, since an empty list for each of a million forms adds up. */
export const NO_TERMS: readonly never[] = Object.freeze([]);

/** Leaves out infinite bounds, so that the result survives JSON. */
export function finiteBounds(lower = -Infinity, upper = Infinity): Bounds {
  if (lower > -Infinity) return upper < Infinity ? { lower, upper } : { lower };
  return upper < Infinity ? { upper } : {};
}

/** As with a spread of `finiteBounds`, which would make each object larger and much slower to create. */
export function boundedScalar(name: string, lower: number, upper: number): ProgramScalar {
  if (lower > -Infinity) return upper < Infinity ? { name, lower, upper } : { name, lower };
  return upper < Infinity ? { name, upper } : { name };
}

/** As `boundedScalar`, for a linear constraint. */
export function boundedRow(name: string, form: AffineForm, lower: number, upper: number): ProgramConstraint {
  const kind = "linear";
  if (lower > -Infinity)
    return upper < Infinity ? { kind, name, form, lower, upper } : { kind, name, form, lower };
  return upper < Infinity ? { kind, name, form, upper } : { kind, name, form };
}

/** The sum of forms, with each nonzero term once and in the lower triangle, as files need them. */
export function mergeTerms(forms: readonly AffineForm[]): Required<AffineForm> {
  if (forms.length === 1 && isMerged(forms[0]))
    return { constant: forms[0].constant ?? 0, scalars: forms[0].scalars ?? NO_TERMS, matrices: NO_TERMS };
  let constant = 0;
  const scalars = new Map<number, number>();
  const matrices = new Map<string, MatrixTerm>();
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

function isMerged({ scalars = NO_TERMS, matrices }: AffineForm): boolean {
  return (
    !matrices?.length && scalars.every(([j, value], k) => value !== 0 && (k === 0 || j > scalars[k - 1][0]))
  );
}

/** The nonzero entries of the objective's Q, each once and in the upper triangle, by rows. */
export function mergeQuadratic({
  quadratic = NO_TERMS,
}: Program): [row: number, col: number, value: number][] {
  const sorted = quadratic
    .map(([i, j, value]): [number, number, number] => [Math.min(i, j), Math.max(i, j), value])
    .sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  const merged: typeof sorted = [];
  for (const entry of sorted) {
    const last = merged.at(-1);
    if (last?.[0] === entry[0] && last[1] === entry[1]) last[2] += entry[2];
    else merged.push(entry);
  }
  return merged.filter((entry) => entry[2] !== 0);
}
