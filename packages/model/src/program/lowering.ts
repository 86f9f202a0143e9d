import { type Balance, formFactor } from "./balance.js";
import { quadraticKind } from "./cone-basis.js";
import { forScalars } from "./packed-terms.js";
import type {
  AffineForm,
  Bounds,
  Program,
  ProgramConstraint,
  ProgramDuals,
  ProgramPoint,
  ProgramValues,
  ProgramWeights,
} from "./program.js";
import { type Aim, type Saddle, Side } from "./saddle.js";
import {
  forTriangle,
  interval,
  multiplicity,
  senseSign,
  triangleIndex,
  triangleLength,
  zeroDuals,
  zeroValues,
} from "./shape.js";

/** Measuring a variable from a bound costs the digits of that bound, so one beyond this is a constraint instead. */
const FAR_BOUND = 1e6;

/** One of the user's numbers is `offset` plus the sum of its terms, sign * coordinate. */
interface Link {
  readonly offset: number;
  readonly terms: readonly (readonly [coordinate: number, sign: number])[];
}

/** A program as a saddle problem, with the way from the user's numbers to its coordinates and back. */
export class Lowering {
  readonly saddle: Saddle = {
    variables: new Side(),
    multipliers: new Side(),
    G: { multiplier: [], variable: [], value: [] },
  };
  /** The constant that the saddle problem leaves out of the objective to minimize. */
  readonly constant: number;
  private readonly scalars: Link[] = [];
  /** The first coordinate of each matrix variable. */
  private readonly matrices: number[];
  /** A linear constraint's dual, signed as in a minimization, or the first coordinate of a cone's. */
  private readonly duals: (Link | number)[];

  constructor(
    readonly program: Program,
    private readonly balance: Balance,
  ) {
    const { variables } = this.saddle;
    for (const bounds of program.scalars) this.addScalar(bounds);
    this.matrices = program.matrices.map(({ size }) => variables.add("psd", size));
    this.duals = program.constraints.map((constraint, index) => this.addConstraint(constraint, index));
    this.constant = this.expand(program.objective, senseSign(program), (coordinate, value) => {
      variables.cost[coordinate] += value;
    });
  }

  /** The variables at these coordinates. A direction leaves out the offsets. */
  values(z: Float64Array, isDirection = false): ProgramValues {
    const values = zeroValues(this.program);
    for (const [k, link] of this.scalars.entries())
      values.scalars[k] = (isDirection ? 0 : link.offset) + follow(link, z);
    for (const [k, { size }] of this.program.matrices.entries())
      unfold(values.matrices[k], size, z.subarray(this.matrices[k]));
    return values;
  }

  /** The duals at these multipliers, with those of linear constraints times `sign`. */
  dualValues(u: Float64Array, sign: number): ProgramDuals {
    const duals = zeroDuals(this.program);
    for (const [k, constraint] of this.program.constraints.entries()) {
      const place = this.duals[k];
      if (typeof place !== "number") duals[k][0] += sign * follow(place, u);
      else if (constraint.kind === "psd") unfold(duals[k], constraint.size, u.subarray(place));
      else duals[k] = duals[k].map((_, i) => formFactor(this.balance, k, i) * u[place + i]);
    }
    return duals;
  }

  variableAim(target: ProgramPoint, weights: ProgramWeights): Aim {
    const aim = emptyAim(this.saddle.variables);
    for (const [k, link] of this.scalars.entries())
      aimLink(aim, link, target.scalars?.[k] ?? 0, weights.scalars?.[k] ?? 1);
    for (const [k, { size }] of this.program.matrices.entries())
      aimMatrix(aim, this.matrices[k], size, target.matrices?.[k], weights.matrices?.[k] ?? 1);
    return aim;
  }

  /** The multipliers of the variables' bounds keep a weight of zero. */
  multiplierAim(target: ProgramPoint, weights: ProgramWeights): Aim {
    const aim = emptyAim(this.saddle.multipliers);
    for (const [k, constraint] of this.program.constraints.entries()) {
      const [place, goal, weight] = [this.duals[k], target.duals?.[k], weights.duals?.[k] ?? 1];
      if (typeof place !== "number") aimLink(aim, place, senseSign(this.program) * (goal?.[0] ?? 0), weight);
      else if (constraint.kind === "psd") aimMatrix(aim, place, constraint.size, goal, weight);
      else if (constraint.kind !== "linear") {
        aim.target.set(goal ?? [], place);
        aim.weight.fill(weight, place, place + constraint.forms.length);
      }
    }
    return aim;
  }

  /** A fixed variable is substituted. Any other is measured from its bound nearer to zero, if it has one. */
  private addScalar(bounds: Bounds): void {
    const [lower, upper] = interval(bounds);
    const form: AffineForm = { scalars: [[this.scalars.length, 1]] };
    const link = (kind: "free" | "nonnegative", offset: number, sign: number, rest: Bounds): void => {
      this.scalars.push({ offset, terms: [[this.saddle.variables.add(kind), sign]] });
      this.addLinear(form, rest);
    };
    if (lower === upper) this.scalars.push({ offset: lower, terms: [] });
    else if (lower < -FAR_BOUND && upper > FAR_BOUND) link("free", 0, 1, bounds);
    else if (Math.abs(lower) <= Math.abs(upper)) link("nonnegative", lower, 1, { upper });
    else link("nonnegative", upper, -1, { lower });
  }

  private addConstraint(constraint: ProgramConstraint, index: number): Link | number {
    if (constraint.kind === "linear") return this.addLinear(constraint.form, constraint);
    const { multipliers } = this.saddle;
    if (constraint.kind === "psd") {
      const start = multipliers.add("psd", constraint.size);
      for (const [i, j, form] of constraint.entries)
        this.addToRow(start + triangleIndex(i, j), form, multiplicity(i, j));
      return start;
    }
    const start = multipliers.add(quadraticKind(constraint), constraint.forms.length);
    for (const [k, form] of constraint.forms.entries())
      this.addToRow(start + k, form, formFactor(this.balance, index, k));
    return start;
  }

  private addLinear(form: AffineForm, bounds: Bounds): Link {
    const [lower, upper] = interval(bounds);
    const { multipliers } = this.saddle;
    const terms: [number, number][] = [];
    const add = (kind: "free" | "nonnegative", bound: number, sign: number): void => {
      const row = multipliers.add(kind);
      this.addToRow(row, form, sign);
      multipliers.cost[row] -= sign * bound;
      terms.push([row, sign]);
    };
    if (lower === upper) add("free", lower, 1);
    else {
      if (lower > -Infinity) add("nonnegative", lower, 1);
      if (upper < Infinity) add("nonnegative", upper, -1);
    }
    return { offset: 0, terms };
  }

  private addToRow(row: number, form: AffineForm, factor: number): void {
    const { G, multipliers } = this.saddle;
    multipliers.cost[row] += this.expand(form, factor, (coordinate, value) => {
      G.multiplier.push(row);
      G.variable.push(coordinate);
      G.value.push(value);
    });
  }

  /** Visits the terms of factor * form in the coordinates, and returns its constant. */
  private expand(
    form: AffineForm,
    factor: number,
    visit: (coordinate: number, value: number) => void,
  ): number {
    let constant = form.constant ?? 0;
    forScalars(form, (variable, value) => {
      const { offset, terms } = this.scalars[variable];
      constant += value * offset;
      for (const [coordinate, sign] of terms) visit(coordinate, factor * sign * value);
    });
    for (const [variable, i, j, value] of form.matrices ?? [])
      visit(this.matrices[variable] + triangleIndex(i, j), factor * multiplicity(i, j) * value);
    return factor * constant;
  }
}

function follow({ terms }: Link, coordinates: Float64Array): number {
  return terms.reduce((sum, [coordinate, sign]) => sum + sign * coordinates[coordinate], 0);
}

function unfold(out: Float64Array, n: number, triangle: Float64Array): void {
  forTriangle(n, (i, j, index) => {
    out[i * n + j] = out[j * n + i] = triangle[index];
  });
}

function emptyAim({ cost }: Side): Aim {
  return { target: new Float64Array(cost.length), weight: new Float64Array(cost.length) };
}

/** With two terms p and r, one is zero at any optimum, and then (p - q)^2 + (r + q)^2 = (p - r - q)^2 + q^2. */
function aimLink(aim: Aim, { offset, terms }: Link, target: number, weight: number): void {
  for (const [coordinate, sign] of terms) {
    aim.target[coordinate] = sign * (target - offset);
    aim.weight[coordinate] = weight;
  }
}

function aimMatrix(
  aim: Aim,
  start: number,
  n: number,
  target: ArrayLike<number> | undefined,
  weight: number,
): void {
  aim.weight.fill(weight, start, start + triangleLength(n));
  if (!target) return;
  forTriangle(n, (i, j, index) => {
    aim.target[start + index] = (target[i * n + j] + target[j * n + i]) / 2;
  });
}
