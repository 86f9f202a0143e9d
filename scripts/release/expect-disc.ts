import { expect } from "vitest";

const PROJECTION = [0.8, 0.4, 0, 0.4, 0.2, 0, 0, 0, 0];

/**
 * Checks the JSON that a program printed against the closed form: examples/disc.target is
 * (u, v) = (0.6, 0.8), outside a disc of radius 1/2, so its projection is (0.3, 0.4).
 */
export function expectDisc(json: string, backend: string, options = { withPoint: true }): void {
  expect(JSON.parse(json)).toMatchObject({
    status: "optimal",
    backend,
    primal: { distance: expect.closeTo(Math.SQRT1_2, 6), dimension: 2 },
    ...(options.withPoint && { X: PROJECTION.map((value) => expect.closeTo(value, 6)) }),
  });
}
