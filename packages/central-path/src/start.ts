import { type ConstraintMap, dot, type Iterate, maxAbs, norm } from "@sdproj/ipm";

/** Multiplies the sizes of the first X and S. */
export interface StartScale {
  readonly X: number;
  readonly S: number;
  /** Whether to start from a feasible multiple of the identity where there is one, as in max-cut problems. */
  readonly feasible?: boolean;
}

/** No start is smaller than this, on data of unit size. */
const LEAST_SIZE = 10;
/** How nearly A(I) must be parallel to b for a multiple of the identity to count as feasible. */
const PARALLEL = 1e-14;

/** Sets the zero point `out` to multiples of the identity. Returns whether its X is feasible. */
export function setStart(
  out: Iterate,
  map: ConstraintMap,
  C: Float64Array,
  b: Float64Array,
  scale: StartScale,
): boolean {
  const { space } = map;
  const feasibleX = scale.feasible ? feasibleMultiple(map, b, out.X) : undefined;
  const sizeX = scale.X * Math.max(LEAST_SIZE, space.order) * (1 + maxAbs(b));
  const sizeS = Math.max(LEAST_SIZE, Math.sqrt(space.order), norm(C));
  space.addIdentity(out.X, feasibleX ?? sizeX);
  space.addIdentity(out.S, feasibleX ? 1 * sizeS : scale.S * sizeS);
  return feasibleX !== undefined;
}

/** The t > 0 with A(t I) = b, if there is one. The matrix `zero` is borrowed. */
function feasibleMultiple(map: ConstraintMap, b: Float64Array, zero: Float64Array): number | undefined {
  const traces = new Float64Array(b.length);
  map.space.addIdentity(zero, 1);
  map.apply(traces, zero);
  map.space.addIdentity(zero, -1);
  const t = dot(traces, b) / dot(traces, traces);
  const fits = traces.every((trace, k) => Math.abs(t * trace - b[k]) <= PARALLEL * Math.abs(b[k]));
  return t > 0 && fits ? t : undefined;
}
