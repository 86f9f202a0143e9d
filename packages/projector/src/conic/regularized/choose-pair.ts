import type { ConicPoint } from "@sdproj/model";
import type { PathEnd } from "./path-limit.js";

/**
 * The first pair that `check` finds optimal, or else the one with the least error. Both projections come first. One
 * that fell short gives way to a point near it, and then to any optimum, so that it does not spoil the other.
 */
export function choosePair<Checked extends { readonly error: number }>(
  primal: PathEnd | undefined,
  dual: PathEnd | undefined,
  check: (x: Float64Array, z: Float64Array) => Checked,
  tolerance: number,
  known?: Pick<ConicPoint, "x" | "z">,
): Checked {
  const own = (end?: PathEnd) => (end ? [end.values, ...end.near] : []);
  const [x, z] = known ? [[known.x], [known.z]] : [[], []];
  const groups = [
    [own(primal), own(dual)],
    [own(primal), [...z, ...(primal?.partners ?? [])]],
    [[...x, ...(dual?.partners ?? [])], own(dual)],
    [x, z],
  ];
  let best: Checked | undefined;
  for (const [xs, zs] of groups) {
    for (const pair of xs.flatMap((first) => zs.map((second) => [first, second] as const))) {
      const checked = check(...pair);
      if (checked.error <= tolerance) return checked;
      if (!(best && best.error <= checked.error)) best = checked;
    }
  }
  return best as Checked;
}
