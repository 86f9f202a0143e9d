import { concatenate, unflatten } from "../check/flat-program.js";
import { flatten } from "../check/flatten.js";
import { forForms, mapForms } from "../program/evaluate.js";
import { maxAbs } from "../program/numbers.js";
import type {
  AffineForm,
  Program,
  ProgramConstraint,
  ProgramDuals,
  ProgramMatrix,
  ProgramScalar,
} from "../program/program.js";
import { multiplicity, triangleIndex } from "../program/shape.js";

/** A multiplier below this share of the largest is taken for a solver's noise. A solve tests that guess. */
const NOISE = 1e-7;

/** What a conflict is made of: a constraint, a scalar's bounds, or the condition that a matrix is semidefinite. */
export interface Member {
  readonly part: "constraints" | "scalars" | "matrices";
  readonly index: number;
}

export function membersOf({ constraints, scalars, matrices }: Program): Member[] {
  const isBounded = ({ lower = -Infinity, upper = Infinity }: ProgramScalar): boolean =>
    lower > -Infinity || upper < Infinity;
  return [
    ...constraints.map((_, index): Member => ({ part: "constraints", index })),
    ...scalars.flatMap((scalar, index): Member[] => (isBounded(scalar) ? [{ part: "scalars", index }] : [])),
    ...matrices.map((_, index): Member => ({ part: "matrices", index })),
  ];
}

/** The program that has only these members, only the variables that they use, and no objective. */
export class Subprogram {
  readonly program: Program;
  /** Each member's index in its part of the smaller program. */
  private readonly places: number[];

  constructor(
    whole: Program,
    readonly members: readonly Member[],
  ) {
    const scalars: ProgramScalar[] = [];
    const matrices: ProgramMatrix[] = [];
    const constraints: ProgramConstraint[] = [];
    const scalarAt = new Map<number | string, number>();
    const matrixAt = new Map<number, number>();
    for (const { part, index } of members) {
      if (part === "scalars") scalarAt.set(index, scalars.push(whole.scalars[index]) - 1);
      if (part === "matrices") matrixAt.set(index, matrices.push(whole.matrices[index]) - 1);
    }
    const free = (key: number | string, name: string): number => {
      const place = scalarAt.get(key) ?? scalars.push({ name }) - 1;
      scalarAt.set(key, place);
      return place;
    };
    const renumber = (form: AffineForm): AffineForm => {
      const terms = (form.scalars ?? []).map(
        ([j, value]) => [free(j, whole.scalars[j].name), value] as const,
      );
      const entries: [number, number, number, number][] = [];
      for (const [k, i, j, value] of form.matrices ?? []) {
        const place = matrixAt.get(k);
        if (place !== undefined) entries.push([place, i, j, value]);
        else {
          // A matrix that need not be semidefinite is only its entries.
          const entry = free(`${k} ${triangleIndex(i, j)}`, `${whole.matrices[k].name}[${i},${j}]`);
          terms.push([entry, multiplicity(i, j) * value]);
        }
      }
      return { constant: form.constant, scalars: terms, matrices: entries };
    };
    this.places = members.map(({ part, index }) => {
      if (part === "constraints") return constraints.push(mapForms(whole.constraints[index], renumber)) - 1;
      return (part === "scalars" ? scalarAt : matrixAt).get(index) ?? -1;
    });
    this.program = { sense: "minimize", objective: {}, scalars, matrices, constraints };
  }

  /** The members that a proof of the smaller program's infeasibility appears to use. */
  support(steps: ProgramDuals[]): Member[] {
    const { program, members, places } = this;
    const used = new Set<Member>();
    // Weighed by its coefficients, a multiplier does not depend on its row's units.
    const sizes = program.constraints.map((constraint) => {
      let size = 0;
      forForms(constraint, ({ scalars = [], matrices = [] }) => {
        for (const term of scalars) size = Math.max(size, Math.abs(term[1]));
        for (const term of matrices) size = Math.max(size, Math.abs(term[3]));
      });
      return size || 1;
    });
    const transpose = flatten(program).A.transposed();
    for (const duals of steps) {
      const reduced = unflatten(program, transpose.times(concatenate(duals)).values);
      const weights = members.map(({ part }, k) => {
        if (part === "constraints") return maxAbs([duals[places[k]]]) * sizes[places[k]];
        return part === "scalars"
          ? Math.abs(reduced.scalars[places[k]])
          : maxAbs([reduced.matrices[places[k]]]);
      });
      const least = NOISE * maxAbs([weights]);
      for (const [k, member] of members.entries()) if (weights[k] > least) used.add(member);
    }
    return members.filter((member) => used.has(member));
  }
}
