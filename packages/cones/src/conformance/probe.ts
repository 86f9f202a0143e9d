import type { Cone, ConeSide } from "../cone.js";

/** One test of a cone in a problem of m rows. `run` throws an Error that says what differed. */
export interface ConformanceCase {
  readonly name: string;
  run(cone: Cone, m: number): void;
}

/** A vector on the cone's own rows. */
export type Vector = Float64Array;

export const SIDES: readonly ConeSide[] = ["primal", "dual"];
/** For identities on well-conditioned points. Faults are far larger. */
export const EXACT = 1e-10;
/** A central difference with this step is good to about DIFFERENCED. */
export const DIFFERENCE_STEP = 1e-6;
export const DIFFERENCED = 1e-5;

export function dot(a: Vector, b: Vector): number {
  return a.reduce((sum, entry, i) => sum + entry * b[i], 0);
}

/** a + t b. */
export function along(a: Vector, t: number, b: Vector): Vector {
  return a.map((entry, i) => entry + t * b[i]);
}

export function times(t: number, a: Vector): Vector {
  return a.map((entry) => t * entry);
}

export function largest(a: Vector): number {
  return a.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
}

export function derivative(f: (v: Vector) => Vector, v: Vector, direction: Vector): Vector {
  const [ahead, behind] = [1, -1].map((sign) => f(along(v, sign * DIFFERENCE_STEP, direction)));
  return times(0.5 / DIFFERENCE_STEP, along(ahead, -1, behind));
}

export function demand(holds: boolean, failure: string): void {
  if (!holds) throw new Error(failure);
}

/** Equality to within `tolerance` times the larger of 1 and the expected entries. */
export function agree(
  what: string,
  actual: Vector | number,
  expected: Vector | number,
  tolerance = EXACT,
): void {
  const [a, b] = [actual, expected].map((value) =>
    typeof value === "number" ? Float64Array.of(value) : value,
  );
  const error = largest(along(a, -1, b));
  demand(error <= tolerance * Math.max(1, largest(b)), `${what} is off by ${error}`);
}

/** Calls a cone with NaN on the rows that are not its own, and makes sure that it leaves those alone. */
export class Probe {
  readonly rows: Int32Array;
  readonly center: Vector;
  private state = 20_240_607;

  constructor(
    readonly cone: Cone,
    readonly m: number,
  ) {
    const { rows, columns } = cone.pattern;
    this.rows = rows.filter((row, i) => row < m && row === columns[i]).sort();
    this.center = this.output((s) => cone.center(s, new Float64Array(m)));
  }

  /** Uniform on (-1, 1), the same on every run. */
  random(): Vector {
    return this.center.map(() => {
      this.state = (this.state * 48_271) % 2_147_483_647;
      return this.state / 2 ** 30 - 1;
    });
  }

  /** A random point with this margin. */
  interior(side: ConeSide, margin = 0.3): Vector {
    if (this.cone.degree === 0) return side === "primal" ? this.center : this.random();
    const v = this.random();
    return along(v, margin - this.margin(v, side), this.center);
  }

  spread(v: Vector): Float64Array {
    const full = new Float64Array(this.m).fill(Number.NaN);
    for (let i = 0; i < v.length; i++) full[this.rows[i]] = v[i];
    return full;
  }

  output(write: (out: Float64Array) => void): Vector {
    const out = new Float64Array(this.m).fill(Number.NaN);
    write(out);
    const own = Float64Array.from(this.rows, (row) => out[row]);
    demand(own.every(Number.isFinite), "an output is not finite");
    demand(out.filter(Number.isFinite).length === own.length, "another cone's row was written");
    return own;
  }

  margin(v: Vector, side: ConeSide): number {
    return this.cone.margin(this.spread(v), side);
  }

  scale(s: Vector, z: Vector, mu = 1, dualOnly = false): void {
    demand(this.cone.scale(this.spread(s), this.spread(z), mu, dualOnly), "scale refused an interior pair");
  }

  multiply(v: Vector): Vector {
    return this.output((out) => this.cone.multiply(out, this.spread(v)));
  }

  corrector(mu: number, weight = 0, ds = this.center, dz = this.center): Vector {
    return this.output((out) => this.cone.corrector(out, this.spread(ds), this.spread(dz), mu, weight));
  }

  /** -grad f*(z), read off the corrector. It scales the cone anew. */
  shadow(z: Vector): Vector {
    this.scale(this.center, z);
    return along(this.center, -1, this.corrector(1));
  }

  project(v: Vector, d = 0.1): Vector {
    return this.output((out) => this.cone.project(out, this.spread(v), d));
  }
}

/** A case that holds on each of many random draws. */
export function repeated(
  name: string,
  check: (probe: Probe, draw: number) => void,
  draws = 20,
): ConformanceCase {
  return {
    name,
    run(cone, m) {
      const probe = new Probe(cone, m);
      for (let draw = 0; draw < draws; draw++) check(probe, draw);
    },
  };
}
