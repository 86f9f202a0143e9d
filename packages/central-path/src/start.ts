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

/** Beside a feasible X, S only has to outweigh C. */
const FEASIBLE_START_S = 3;
/** Bounds the imbalance between blocks that the start follows. */
const LEAST_WEIGHT = 1e-4;

/** Sets the zero point `out` to multiples of the identity. Returns whether its X is feasible. */
export function setStart(
  out: Iterate,
  map: ConstraintMap,
  C: Float64Array,
  b: Float64Array,
  scale: StartScale,
): boolean {
  const { space } = map;
  const leastS = Math.max(LEAST_SIZE, Math.sqrt(space.order));
  const feasibleX = scale.feasible ? feasibleMultiple(map, b, out.X) : undefined;
  if (feasibleX !== undefined) {
    space.addIdentity(out.X, feasibleX);
    space.addIdentity(out.S, FEASIBLE_START_S * Math.max(leastS, Math.sqrt(space.dot(C, C))));
    return true;
  }
  // Where the constraints have small coefficients, y must be large to meet C.
  const weights = blockWeights(map, out.X);
  const costs = Float64Array.from(weights, (weight, index) => norm(space.block(C, index)) / weight);
  const sizeX = scale.X * Math.max(LEAST_SIZE, space.order) * (1 + maxAbs(b));
  const sizeS = scale.S * Math.max(leastS, norm(costs));
  space.addIdentity(out.X, sizeX);
  space.addIdentity(out.S, sizeS);
  return false;
}

/** The size of the constraints' coefficients in each block, beside the largest. The matrix `zero` is borrowed. */
function blockWeights(map: ConstraintMap, zero: Float64Array): number[] {
  const { space } = map;
  mixRows(zero, map);
  const sizes = space.blocks.map((_, index) => maxAbs(space.block(zero, index)));
  zero.fill(0);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  return sizes.map((size) => (size > 0 ? Math.max(LEAST_WEIGHT, size / largest) : 1));
}

/** out = A*(y) for multipliers with no pattern, so that the rows do not cancel. */
function mixRows(out: Float64Array, map: ConstraintMap): void {
  map.adjoint(
    out,
    Float64Array.from({ length: map.rows }, (_, k) => Math.sin((k + 1) ** 2)),
  );
}

/** Makes `out` a combination of C and the constraints that is nonzero wherever any of them is, and returns it. */
export function mixData(out: Float64Array, map: ConstraintMap, C: Float64Array): Float64Array {
  mixRows(out, map);
  map.space.combine(out, 1, out, 1, C);
  return out;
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
