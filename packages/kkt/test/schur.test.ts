import { type Cone, createCones } from "@sdproj/cones";
import { Random } from "@sdproj/fixtures";
import { KktSystem } from "@sdproj/kkt";
import { createJsBackend, withOperandChecks } from "@sdproj/linalg";
import { type ConeSpec, coneRows, sparse } from "@sdproj/model";
import { describe, expect, test } from "vitest";
import { planEliminations } from "../src/schur/plan.js";

const backend = withOperandChecks(createJsBackend());
const ORDER = 12;
const SIZE = (ORDER * (ORDER + 1)) / 2;
const POSITIONS = Array.from({ length: ORDER }, (_, j) =>
  Array.from({ length: j + 1 }, (_, i) => [i, j]),
).flat();

/** The svecs of matrices for each way of forming the complement. */
function matrices(random: Random, count: number): number[][] {
  return Array.from({ length: count }, (_, k) => {
    const v = random.normals(ORDER).fill(0, 0, k % 3);
    const entry = [
      (i: number, j: number) => (k % 2 ? -1 : 1) * v[i] * v[j],
      () => random.normal(),
      (i: number, j: number) => (j === i + 1 && i < 9 ? random.normal() : 0),
      (i: number, j: number) => (i === 2 && j < 8 ? random.normal() : 0),
      (_i: number, _j: number, e: number) => (e === (7 * k) % SIZE ? 1 : 0),
    ][Math.min(k % 7, 4)];
    return POSITIONS.map(([i, j], e) => (i === j ? 1 : Math.SQRT2) * entry(i, j, e));
  });
}

interface Shape {
  /** Each block's number of matrices, which are columns of an inequality or rows on a variable. */
  readonly inequalities?: number[];
  readonly variable?: number;
  readonly curvature?: (e: number) => number;
}

/** The blocks come after a second-order cone with extra rows, and share its columns. */
function build({ inequalities = [], variable, curvature }: Shape) {
  const random = new Random(5);
  const specs: ConeSpec[] = [{ kind: "second_order", size: 6 }];
  const rows = (): number => specs.reduce((sum, spec) => sum + coneRows(spec), 0);
  const [A, P] = [new sparse.Triplets(), new sparse.Triplets()];
  let n = Math.max(6, ...inequalities);
  for (let j = 0; j < n; j++) {
    A.add(j % 6, j, random.normal());
    P.add(j, j, 1);
  }
  for (const count of inequalities) {
    for (const [j, matrix] of matrices(random, count).entries()) {
      for (let e = 0; e < SIZE; e++) A.add(rows() + e, j, matrix[e]);
    }
    specs.push({ kind: "psd", order: ORDER });
  }
  if (variable !== undefined) {
    const columns = random.permutation(SIZE).map((j) => n + j);
    const scales = columns.map(() => -random.uniform(0.5, 2));
    for (let e = 0; e < SIZE; e++) {
      A.add(rows() + e, columns[e], scales[e]);
      P.add(columns[e], columns[e], (curvature?.(e) ?? 0) * scales[e] ** 2);
    }
    specs.push({ kind: "psd", order: ORDER });
    for (const [i, matrix] of matrices(random, variable).entries()) {
      for (let e = 0; e < SIZE; e++) A.add(rows() + i, columns[e], matrix[e] * scales[e]);
      A.add(rows() + i, i % 6, 1);
    }
    specs.push({ kind: "nonnegative", size: variable });
    n += SIZE;
  }
  const m = rows();
  return {
    P: P.toColumns(n, n),
    A: A.toColumns(m, n),
    b: new Float64Array(m),
    cones: createCones(specs, backend),
  };
}

function scaleAtRandom(cones: readonly Cone[], m: number, random: Random): void {
  const center = new Float64Array(m);
  for (const cone of cones) cone.center(center, center);
  const [s, z] = [0, 1].map(() => center.map((entry) => entry + random.uniform(-0.2, 0.2)));
  for (const cone of cones) expect(cone.scale(s, z, 1, false)).toBe(true);
}

/** Without `congruences`, every H is a dense block. */
function whole(cone: Cone): Cone {
  return Object.assign(Object.create(cone), { congruences: undefined });
}

describe.each<[string, Shape, string[]]>([
  ["an inequality", { inequalities: [30] }, ["inequality"]],
  ["an inequality with more columns than rows", { inequalities: [150] }, ["inequality"]],
  [
    "inequalities that share columns",
    { inequalities: [20, 9, 0, 200] },
    ["inequality", "inequality", "inequality"],
  ],
  ["a variable", { variable: 30 }, ["variable"]],
  ["a variable in no other row", { variable: 0 }, ["variable"]],
  ["a variable with a Frobenius objective", { variable: 30, curvature: () => 0.7 }, ["variable"]],
  ["a variable with another objective", { variable: 30, curvature: (e) => 1 + e }, ["inequality"]],
  ["a variable in many rows", { variable: 100 }, ["inequality"]],
  ["both", { inequalities: [15], variable: 12 }, ["inequality", "variable"]],
])("%s", (_, shape, plan) => {
  const problem = build(shape);
  const { P, A, b, cones } = problem;

  test("is eliminated as the cost model says", () => {
    const eliminations = planEliminations(P, A, b.length, cones);
    expect(eliminations.map(({ variable }) => (variable ? "variable" : "inequality"))).toEqual(plan);
  });

  test.each(["scale", "project"])("solves as with dense blocks, without refinement, after %s", (method) => {
    const random = new Random(2);
    if (method === "scale") scaleAtRandom(cones, b.length, random);
    else for (const cone of cones) cone.project(b.slice(), random.normals(b.length), 0.01);
    const [x, z] = [random.normals(sparse.columnCount(A)), random.normals(b.length)];
    const [eliminated, dense] = [cones, cones.map(whole)].map((own) => {
      const kkt = new KktSystem(problem, own, backend);
      // A matrix variable has no pivots of its own, so the dense blocks need refinement.
      expect(kkt.factor(own === cones ? 1e-14 : 1e-8)).toBe(true);
      kkt.rhs.x.set(x);
      kkt.rhs.z.set(z);
      kkt.solve(own === cones ? Infinity : 1e-12);
      const result = { solution: [...kkt.solution.x, ...kkt.solution.z], log: kkt.logDeterminant() };
      kkt.release();
      return result;
    });
    const error = Math.hypot(...dense.solution.map((entry, i) => entry - eliminated.solution[i]));
    expect(error / Math.hypot(...dense.solution)).toBeLessThan(1e-9);
    expect(eliminated.log).toBeCloseTo(dense.log, 3);
  });

  test.each(["even", "uneven"])("keeps %s pulls in the equations that it solves", (kind) => {
    const random = new Random(3);
    const [n, m] = [sparse.columnCount(A), b.length];
    scaleAtRandom(cones, m, random);
    // A matrix variable's scale is the first entry of its column.
    const ex = new Float64Array(n).map((_, j) => (kind === "even" ? 0.3 : 1 + j) * A.value[A.start[j]] ** 2);
    const ez = new Float64Array(m).fill(0.2).fill(0.5, 0, 3);
    const kkt = new KktSystem({ ...problem, pullShape: ex }, cones, backend);
    const [rx, rz] = [random.normals(n), random.normals(m)];
    kkt.setPulls(
      ex.map((pull) => 7 * pull),
      ez.map((pull) => 7 * pull),
    );
    kkt.factor(1e-8);
    kkt.setPulls(ex, ez);
    kkt.factor(1e-8);
    kkt.rhs.x.set(rx);
    kkt.rhs.z.set(rz);
    kkt.solve(1e-12);
    const [x, z] = [kkt.solution.x.slice(), kkt.solution.z.slice()];
    kkt.release();
    const Hz = new Float64Array(m);
    for (const cone of cones) cone.multiply(Hz, z);
    const first = sparse.addProduct(
      x.map((entry, j) => ex[j] * entry - rx[j]),
      P,
      x,
    );
    const second = z.map((entry, i) => -Hz[i] - ez[i] * entry - rz[i]);
    const residuals = [...sparse.addTransposedProduct(first, A, z), ...sparse.addProduct(second, A, x)];
    expect(Math.hypot(...residuals)).toBeLessThan(1e-9);
  });
});
