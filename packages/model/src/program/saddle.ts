import { triangleLength } from "./shape.js";

/** A run of coordinates that lie in one cone. Those of a psd cone are its upper triangle, unscaled. */
export interface Cone {
  readonly kind: "free" | "nonnegative" | "second_order" | "rotated" | "psd";
  /** The order of a psd cone, and the number of coordinates of any other. */
  readonly size: number;
  readonly start: number;
}

export function coneLength({ kind, size }: Pick<Cone, "kind" | "size">): number {
  return kind === "psd" ? triangleLength(size) : size;
}

/** The variables z, or the multipliers u, of a saddle problem. */
export class Side {
  readonly cones: Cone[] = [];
  /** Each coordinate's linear coefficient: c for the variables and h for the multipliers. */
  cost = new Float64Array(0);
  /** Zeros that are never written cost nothing, so a matrix too large to solve is quick to reach its refusal. */
  private room = new Float64Array(0);

  /** Appends a cone and returns its first coordinate. */
  add(kind: Cone["kind"], size = 1): number {
    const start = this.cost.length;
    this.cones.push({ kind, size, start });
    const end = start + coneLength({ kind, size });
    if (end > this.room.length) {
      this.room = new Float64Array(2 * end);
      this.room.set(this.cost);
    }
    this.cost = this.room.subarray(0, end);
    return start;
  }
}

/**
 * min over z, max over u, of c'z - u'(G z + h), with z and u in products of cones. The two sides are alike, so
 * one translation into standard form gives the primal form and, after `transpose`, the dual form.
 */
export interface Saddle {
  readonly variables: Side;
  readonly multipliers: Side;
  /** The entries of G. Repeated ones add up. */
  readonly G: { readonly multiplier: number[]; readonly variable: number[]; readonly value: number[] };
}

/** The same problem with the sides' roles exchanged, and so with the opposite optimum. */
export function transpose({ variables, multipliers, G }: Saddle): Saddle {
  return {
    variables: multipliers,
    multipliers: variables,
    G: { multiplier: G.variable, variable: G.multiplier, value: G.value.map((value) => -value) },
  };
}

/** A target and a weight for each coordinate of one side. The weights within a cone that is not free agree. */
export interface Aim {
  readonly target: Float64Array;
  readonly weight: Float64Array;
}

/** An equivalent problem in which the chosen cones of variables are free, and a new constraint holds each one. */
export function constrainInstead(saddle: Saddle, isChosen: (cone: Cone) => boolean): Saddle {
  if (!saddle.variables.cones.some(isChosen)) return saddle;
  const [variables, multipliers] = [new Side(), new Side()];
  const G = structuredClone(saddle.G);
  for (const { kind, size } of saddle.multipliers.cones) multipliers.add(kind, size);
  for (const cone of saddle.variables.cones) {
    if (!isChosen(cone)) {
      variables.add(cone.kind, cone.size);
      continue;
    }
    const start = multipliers.add(cone.kind, cone.size);
    for (let k = 0; k < cone.size; k++) {
      G.multiplier.push(start + k);
      G.variable.push(variables.add("free"));
      G.value.push(1);
    }
  }
  variables.cost.set(saddle.variables.cost);
  multipliers.cost.set(saddle.multipliers.cost);
  return { variables, multipliers, G };
}
