import type { AffineForm, Bounds, ConeSpec, Program, ProgramConstraint } from "@sdproj/model";
import { InputError } from "@sdproj/model";

/** JSON has no infinity. HiGHS takes this for it. */
const NO_BOUND = 1e30;

/** Compressed rows or columns, with rising indices. */
export interface Compressed {
  readonly start: number[];
  readonly index: number[];
  readonly value: number[];
}

/**
 * A program as the peers take it, in plain JSON. It is made here and not by our own lowering, so that the peers get
 * none of our presolve. The program's objective is sign (x'Px / 2 + q'x) + constant.
 */
export interface PeerProblem {
  readonly sign: number;
  readonly constant: number;
  readonly q: number[];
  /** The upper triangle by columns, as Clarabel takes it, and the lower one, as HiGHS does. */
  readonly P: { readonly upper: Compressed; readonly lower: Compressed };
  /** Ax + s = b, with the cones in the order that cvxjs needs. */
  readonly conic: { readonly A: Compressed; readonly b: number[]; readonly cones: ConeSpec[] };
  /** Bounds on Ax and on x. Missing when there are other cones. */
  readonly boxed?: { readonly A: Compressed } & Record<`${"row" | "col"}${"Lower" | "Upper"}`, number[]>;
}

type Cone = { spec: ConeSpec; forms: readonly AffineForm[] };
type Triplet = readonly [row: number, col: number, value: number];

const CONE_ORDER = ["zero", "nonnegative", "second_order", "exponential", "power", "psd"];

export function peerProblem(program: Program): PeerProblem {
  const { scalars, constraints, objective, quadratic = [] } = program;
  if (program.matrices.length > 0) throw new InputError("the peers are given no matrix variables");
  const sign = program.sense === "minimize" ? 1 : -1;
  const q = scalars.map(() => 0);
  for (const [k, value] of objective.scalars ?? []) q[k] += sign * value;
  const upper = quadratic.map(([i, j, value]): Triplet => [Math.min(i, j), Math.max(i, j), sign * value]);
  const lower = upper.map(([i, j, value]): Triplet => [j, i, value]);

  const rows = constraints.filter((constraint) => constraint.kind === "linear");
  const bounded = [
    ...rows,
    ...scalars.map((bounds, k) => ({ ...bounds, form: { scalars: [[k, 1] as const] } })),
  ];
  const cones = [...linearCones(bounded), ...constraints.flatMap(curvedCone)].sort(
    (a, b) => CONE_ORDER.indexOf(a.spec.kind) - CONE_ORDER.indexOf(b.spec.kind),
  );
  const forms = cones.flatMap((cone) => cone.forms);
  const limits = (items: readonly (Bounds & { form?: AffineForm })[], side: keyof Bounds): number[] =>
    items.map((item) => {
      const bound = (item[side] ?? Number.NaN) - (item.form?.constant ?? 0);
      return Number.isFinite(bound) ? bound : side === "lower" ? -NO_BOUND : NO_BOUND;
    });
  return {
    sign,
    constant: objective.constant ?? 0,
    q,
    P: { upper: byColumns(upper, q.length), lower: byColumns(lower, q.length) },
    conic: {
      A: byColumns(triplets(forms, -1), q.length),
      b: forms.map(({ constant = 0 }) => constant),
      cones: cones.map(({ spec }) => spec),
    },
    ...(rows.length === constraints.length && {
      boxed: {
        A: byColumns(
          triplets(
            rows.map(({ form }) => form),
            1,
          ),
          q.length,
        ),
        rowLower: limits(rows, "lower"),
        rowUpper: limits(rows, "upper"),
        colLower: limits(scalars, "lower"),
        colUpper: limits(scalars, "upper"),
      },
    }),
  };
}

function linearCones(rows: (Bounds & { form: AffineForm })[]): Cone[] {
  const [zero, nonnegative]: AffineForm[][] = [[], []];
  for (const { form, lower = -Infinity, upper = Infinity } of rows) {
    const beyond = (bound: number, side: number): AffineForm =>
      mix([side, form], [-side, { constant: bound }]);
    if (lower === upper) zero.push(beyond(upper, -1));
    else {
      if (upper < Infinity) nonnegative.push(beyond(upper, -1));
      if (lower > -Infinity) nonnegative.push(beyond(lower, 1));
    }
  }
  return [
    { spec: { kind: "zero", size: zero.length }, forms: zero },
    { spec: { kind: "nonnegative", size: nonnegative.length }, forms: nonnegative },
  ];
}

function curvedCone(constraint: ProgramConstraint): Cone[] {
  if (constraint.kind === "linear") return [];
  if (constraint.kind === "psd") {
    const order = constraint.size;
    const forms = new Array<AffineForm>((order * (order + 1)) / 2).fill({});
    for (const [i, j, form] of constraint.entries) {
      const at = Math.min(i, j) + (Math.max(i, j) * (Math.max(i, j) + 1)) / 2;
      forms[at] = mix([1, forms[at]], [i === j ? 1 : Math.SQRT2, form]);
    }
    return [{ spec: { kind: "psd", order }, forms }];
  }
  const { kind, forms } = constraint;
  const secondOrder = { kind: "second_order", size: forms.length } as const;
  if (kind === "second_order") return [{ spec: secondOrder, forms }];
  if (kind === "exponential") return [{ spec: { kind }, forms: forms.toReversed() }];
  if (kind === "rotated") {
    const turned = [1, -1].map((side) => mix([Math.SQRT1_2, forms[0]], [side * Math.SQRT1_2, forms[1]]));
    return [{ spec: secondOrder, forms: turned.concat(forms.slice(2)) }];
  }
  if (kind === "power" && constraint.exponents.length === 2 && forms.length === 3) {
    const [first, second] = constraint.exponents;
    return [{ spec: { kind, alpha: first / (first + second) }, forms }];
  }
  throw new InputError(`the peers are given no ${kind} cone such as ${constraint.name}`);
}

function mix(...parts: [factor: number, form: AffineForm][]): AffineForm {
  return {
    constant: parts.reduce((sum, [factor, { constant = 0 }]) => sum + factor * constant, 0),
    scalars: parts.flatMap(([factor, { scalars = [] }]) => scalars.map(([k, v]) => [k, factor * v] as const)),
  };
}

function triplets(forms: AffineForm[], factor: number): Triplet[] {
  return forms.flatMap(({ scalars = [] }, row) => scalars.map(([k, v]): Triplet => [row, k, factor * v]));
}

/** Repeated entries add up. */
function byColumns(entries: Triplet[], count: number): Compressed {
  const columns = Array.from({ length: count }, () => new Map<number, number>());
  for (const [row, col, value] of entries) columns[col].set(row, (columns[col].get(row) ?? 0) + value);
  const out: Compressed = { start: [0], index: [], value: [] };
  for (const column of columns) {
    for (const [row, value] of [...column].sort(([a], [b]) => a - b)) {
      out.index.push(row);
      out.value.push(value);
    }
    out.start.push(out.index.length);
  }
  return out;
}
