import type { ConstraintMap } from "@sdproj/ipm";
import type { Problem } from "@sdproj/model";

// Costs are counted in the floating-point operations that a backend's product does in the same time.

/** Per entry of X: the dozen passes and the step length's products that a direction takes. */
const PASSES_COST = 1000;
/** Per block: its share of the calls to the backend. */
const BLOCK_COST = 100_000;
/** A further corrector saves about a tenth of the iterations, so it must cost well under one. */
const CORRECTOR_WORTH = 4;
const MOST_CORRECTORS = 5;

function costs({ space, rows, schurCost }: ConstraintMap): { factor: number; direction: number } {
  const psd = space.blocks.filter(({ kind }) => kind === "psd");
  const cubes = psd.reduce((sum, { size }) => sum + size ** 3, 0);
  return {
    factor: (schurCost ?? rows * (4 * cubes + rows * space.length)) + rows ** 3 / 3 + (4 / 3) * cubes,
    direction: 2 * cubes + PASSES_COST * space.length + BLOCK_COST * psd.length,
  };
}

export function iterationCost(map: ConstraintMap): number {
  const { factor, direction } = costs(map);
  return factor + 2 * direction;
}

/** How many correctors may share one factorization. */
export function affordableCorrectors(map: ConstraintMap): number {
  const { factor, direction } = costs(map);
  return Math.min(MOST_CORRECTORS, 1 + Math.floor(factor / (CORRECTOR_WORTH * direction)));
}

/** Multiplications in double-double arithmetic that take a few hundredths of a second. */
const DOUBLE_DOUBLE_ITERATION = 5e6;

/** Whether a DoubleDoubleRun's iterations would be short enough to try hundreds of. */
export function affordsDoubleDouble({ blocks, b: { length: m } }: Problem): boolean {
  const sum = (power: number): number =>
    blocks.reduce((total, { kind, size }) => total + (kind === "psd" ? size ** power : size), 0);
  return 2 * (m + 20) * sum(3) + (m * m * (sum(2) + m / 3)) / 2 <= DOUBLE_DOUBLE_ITERATION;
}
