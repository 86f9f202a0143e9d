import { type Iterate, norm } from "@sdproj/ipm";
import type { Aim, Side } from "../aim.js";
import type { FaceMap } from "../face/face-map.js";
import type { Rows } from "../face/rows.js";
import type { Path, Pull } from "../follow/path.js";

/** The sizes of X and of S, which make the path the same however the data are scaled. */
export type Sizes = Record<Side, number>;

/** Builds paths and measures points as if every row had unit length. */
export class ScaledPaths {
  constructor(private readonly rows: Rows) {}

  /** What the data alone suggest. */
  guessSizes(): Sizes {
    const { problem, unit, C } = this.rows;
    return { primal: norm(problem.b.map((value, k) => value * unit[k])) || 1, dual: norm(C) || 1 };
  }

  sizesAt({ X, y, S }: Iterate): Sizes {
    const multipliers = norm(y.map((value, k) => value / this.rows.unit[k]));
    return { primal: norm(X), dual: Math.max(norm(S), multipliers) };
  }

  /** The same aim, with weights whose geometric mean is 1. */
  balanced(side: Side, aim: Aim): Aim {
    let [logSum, count] = [0, 0];
    aim.weight.forEach((weight, i) => {
      if (weight > 0) [logSum, count] = [logSum + Math.log(weight * this.unit(side, i) ** 2), count + 1];
    });
    const mean = Math.exp(logSum / Math.max(count, 1));
    return { ...aim, weight: aim.weight.map((weight) => weight / mean) };
  }

  /** How hard the aim pulls at `value`, by default zero. */
  force(side: Side, { target, weight }: Aim, value?: Float64Array): number {
    return norm(weight.map((w, i) => w * this.unit(side, i) * (target[i] - (value?.[i] ?? 0))));
  }

  /**
   * The path whose pulls have these weights where mu is the product of the sizes. A side without a pull gets one
   * toward zero that fades as mu, which keeps the path in being.
   */
  path(map: FaceMap, sizes: Sizes, pulls: Partial<Record<Side, Pull>> = {}): Path {
    const { rows } = this;
    const mu = sizes.primal * sizes.dual;
    const scaled = (side: Side, length: number): Pull => {
      const pull = pulls[side] ?? {
        target: new Float64Array(length),
        weight: new Float64Array(length).map((_, i) => this.unit(side, i) ** -2),
        power: 1,
      };
      const factor = mu ** (1 - pull.power) / sizes[side] ** 2;
      return { ...pull, weight: pull.weight.map((weight) => factor * weight) };
    };
    const [primal, dual] = [scaled("primal", map.space.length), scaled("dual", map.rows)];
    return { map, C: rows.C, b: rows.problem.b, primal, dual };
  }

  private unit(side: Side, index: number): number {
    return side === "dual" ? this.rows.unit[index] : 1;
  }
}
