import { type Cone, type ConeSide, createCones, type Face } from "@sdproj/cones";
import { createJsBackend } from "@sdproj/linalg";
import type { ConeSpec } from "@sdproj/model";
import { expect, test } from "vitest";

const EXPONENTIAL: ConeSpec = { kind: "exponential" };
const power = (alpha: number): ConeSpec => ({ kind: "power", alpha });
const create = (...specs: ConeSpec[]): Cone => createCones(specs, createJsBackend())[0];
const vector = (entries: number[]): Float64Array => Float64Array.from(entries);
const distance = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Math.hypot(...Array.from(a, (entry, i) => entry - b[i]));
const unit = (v: number[]): number[] => v.map((entry) => entry / Math.hypot(...v));

function project(cone: Cone, v: number[]): Float64Array {
  const out = new Float64Array(v.length);
  cone.project(out, vector(v), 1e-7);
  return out;
}

function faces(cone: Cone, v: number[], side: ConeSide, threshold: number): Face[] {
  const found: Face[] = [];
  cone.faces(vector(v), side, threshold, (face) => found.push(face));
  return found;
}

/** Complementary rays of a cone and its dual. */
function rays(spec: ConeSpec, t: number): number[][] {
  if (spec.kind !== "power") return [unit([t, 1, Math.exp(t)]), unit([-1, t - 1, Math.exp(-t)])];
  const [x, z] = [Math.exp(t), Math.exp(spec.alpha * t)];
  return [unit([x, 1, z]), unit([(spec.alpha * z) / x, (1 - spec.alpha) * z, -1])];
}

const CURVED = [EXPONENTIAL, ...[1e-3, 0.2, 0.5, 0.9, 0.999].map(power)];

test.each(CURVED)("the projection on %o recovers a planted split to rounding", (spec) => {
  const cone = create(spec);
  for (const t of [0, 0.3, 1, 2.5, 7, 20, 36, 45, 100, 600].flatMap((size) => [size, -size])) {
    const [ray, normal] = rays(spec, t);
    for (const ratio of [0, 1e-17, 1e-12, 1e-5, 0.3, 1, 1e4, 1e11, 1e18]) {
      for (const size of [1e-200, 1, 1e200]) {
        const s = ray.map((entry) => size * entry);
        const v = s.map((entry, i) => entry - size * ratio * normal[i]);
        expect(distance(project(cone, v), s) / Math.hypot(...v), `t ${t}, ratio ${ratio}`).toBeLessThan(
          1e-14,
        );
      }
    }
  }
});

test.each(CURVED)("%o is scaled near a complementary pair", (spec) => {
  const cone = create(spec);
  const [center, out] = [new Float64Array(3), new Float64Array(3)];
  cone.center(center, out);
  for (const t of [-30, -5, -1, 0, 2, 6, 30]) {
    for (const mu of [1e-3, 1e-7, 1e-11]) {
      const [s, z] = rays(spec, t).map((ray, side) =>
        vector(ray.map((entry, i) => entry + (1 + side) * mu * center[i])),
      );
      expect(cone.scale(s, z, mu, false)).toBe(true);
      cone.multiply(out, z);
      // The gap s'z has only eps / mu of relative precision.
      expect(distance(out, s), `t ${t}, mu ${mu}`).toBeLessThan(1e-14 / mu);
    }
  }
});

test("the Jacobian on a power cone's axis depends on the exponent", () => {
  const weights = [0.3, 0.5, 0.7].map((alpha) => {
    const cone = create(power(alpha));
    const out = new Float64Array(3);
    expect([...project(cone, [2, -1, 0])].map(Math.abs)).toEqual([2, 0, 0]);
    cone.multiply(out, vector([0, 0, 1]));
    return Math.round(Math.log10(out[2]));
  });
  expect(weights).toEqual([-7, 0, 7]);
});

test.each([
  { v: [-2, -1, 3], side: "primal", threshold: 1e-9, basis: [-1, 0, 0, 0, 0, 1], coordinates: [2, 3] },
  { v: [-2, 1e-12, 3], side: "primal", threshold: 1e-9, basis: [-1, 0, 0, 0, 0, 1], coordinates: [2, 3] },
  { v: [-2, -1, 3], side: "dual", threshold: 1e-9, basis: [0, 1, 0], coordinates: [1] },
  { v: [-2, -1, -3], side: "primal", threshold: 1e-9, basis: [-1, 0, 0], coordinates: [2] },
  { v: [-2, -1, -3], side: "dual", threshold: 1e-9, basis: [0, 1, 0, 0, 0, 1], coordinates: [1, 3] },
  { v: [0, -1, 0], side: "primal", threshold: -1e-9, basis: [-1, 0, 0, 0, 0, 1], coordinates: [0, 0] },
  { v: [0, 0, 1], side: "dual", threshold: -1e-9, basis: [0, 1, 0], coordinates: [0] },
] as const)(
  "the exponential cone's $side face at $v is flat",
  ({ v, side, threshold, basis, coordinates }) => {
    const [face] = faces(create(EXPONENTIAL), [...v], side, threshold);
    expect(face.cone).toEqual({ kind: "nonnegative", size: coordinates.length });
    expect([...(face.basis ?? [])]).toEqual(basis);
    expect(distance(face.coordinates, coordinates)).toBeLessThan(1e-15);
  },
);

test.each([EXPONENTIAL, power(0.3)])("the basis of a whole dual of %o takes boundary to boundary", (spec) => {
  const cone = create(spec);
  const [{ basis = [], cone: named }] = faces(cone, [0, 0, 0], "dual", -1e-9);
  expect(named).toEqual(spec);
  for (const t of [-2, 0, 1]) {
    const [u] = rays(spec, t);
    const z = [0, 1, 2].map((i) => basis[i] * u[0] + basis[3 + i] * u[1] + basis[6 + i] * u[2]);
    expect(cone.margin(vector(z), "dual")).toBeCloseTo(0, 14);
  }
});

test("nonnegative faces are maximal runs, across cones", () => {
  const cone = create({ kind: "nonnegative", size: 2 }, { kind: "nonnegative", size: 4 });
  const runs = (threshold: number): number[][] =>
    faces(cone, [1, 2, 3, 0, -1, 4], "primal", threshold).map(({ start, length }) => [start, length]);
  expect(runs(1e-9).flat()).toEqual([0, 3, 5, 1]);
  expect(runs(-1e-9).flat()).toEqual([0, 4, 5, 1]);
});

test("a semidefinite face has an orthonormal basis", () => {
  const [{ basis = new Float64Array(), cone }] = faces(
    create({ kind: "psd", order: 3 }),
    [2, 1, 3, 0.5, 1, -4],
    "primal",
    0,
  );
  expect(cone).toEqual({ kind: "psd", order: 2 });
  const gram = new Float64Array(9);
  createJsBackend().gemm("T", "N", 3, 3, 6, 1, basis, basis, 0, gram);
  expect(distance(gram, [1, 0, 0, 0, 1, 0, 0, 0, 1])).toBeLessThan(1e-14);
});

test("a large second-order cone takes three entries a row", () => {
  const { pattern } = create({ kind: "second_order", size: 100_000 });
  expect(pattern.rows.length).toBe(300_002);
  expect([...pattern.extraSigns]).toEqual([-1, 1]);
});

test("cones without rows are left out", () => {
  const specs: ConeSpec[] = [{ kind: "second_order", size: 0 }, { kind: "psd", order: 0 }, EXPONENTIAL];
  expect(createCones(specs, createJsBackend()).map((cone) => cone.degree)).toEqual([3]);
});
