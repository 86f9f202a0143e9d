import { plantedProgram, programKinds, Random } from "@sdproj/fixtures";
import { checkProgram, createProblem, measureProblem, verifyProgramCertificate } from "@sdproj/model";
import { createJsBackend } from "sdproj";
import { describe, expect, it } from "vitest";
import { ValidProgram } from "../src/check/flatten.js";
import { WorstRow } from "../src/check/row-error.js";
import { measureProgram } from "../src/program/check-program.js";
import { expectNear, form, linear, program } from "./support.js";

const unit = (k) => ({ scalars: [[k, 1]] });
const inCone = (kind, size = 3, exponents?) =>
  program(
    Array(size).fill({}),
    [],
    [{ kind, name: "c", exponents, forms: Array.from({ length: size }, (_, k) => unit(k)) }],
  );
const equal = (c, value) => linear(c, { lower: value, upper: value });
const dualRay = (...duals) => ({ kind: "dual_ray", duals: duals.map((dual) => [dual].flat()) });
const primalRay = (...scalars) => ({ kind: "primal_ray", scalars, matrices: [] });
const isValid = (p, certificate) => verifyProgramCertificate(p, certificate).valid;

describe("a quadratic objective", () => {
  // x0^2 + x0 x1 + x1^2 with x0 + x1 >= 2 is least at (1, 1).
  const quadratic = (sign) => [
    [0, 0, 2 * sign],
    [1, 0, sign],
    [1, 1, 2 * sign],
  ];
  const rows = [linear([1, 1], { lower: 2 })];

  it.each([
    ["minimize", 1],
    ["maximize", -1],
  ])("is measured in order to %s", (sense, sign) => {
    const qp = { ...program([{}, {}], [], rows, sense), quadratic: quadratic(sign) };
    const optimum = checkProgram(qp, { scalars: [1, 1], duals: [[3 * sign]] });
    expect(optimum).toMatchObject({ objective: 3 * sign, dualObjective: 3 * sign, rowError: 0 });
    expect(checkProgram(qp, { scalars: [2, 0], duals: [[3 * sign]] }).dimacs[2]).toBeGreaterThan(0.1);
    const [x, y] = [Float64Array.of(2, 0), Float64Array.of(3)];
    expectNear(measureProgram(new ValidProgram(qp), x, y, new WorstRow()).reducedCosts.scalars, [
      sign,
      -sign,
    ]);
  });

  it("must be flat along a ray", () => {
    const qp = {
      ...program([{}, {}], [-1, 0]),
      quadratic: [
        [0, 0, 1],
        [0, 1, -1],
        [1, 1, 1],
      ],
    };
    expect([isValid(qp, primalRay(1, 1)), isValid(qp, primalRay(1, 0.999))]).toEqual([true, false]);
  });
});

describe("a cone's violation", () => {
  it.each([
    ["exponential", undefined, [Math.E, 1, 1], 0],
    ["exponential", undefined, [0, 0, -5], 0],
    ["exponential", undefined, [1, -1e-9, -1], 1e-9],
    ["exponential", undefined, [1, 0, 1e-9], 4.2e-11],
    ["exponential", undefined, [1e-9, 1e-12, 1e-9], 7e-10],
    ["exponential", undefined, [-2, 0, -1], 2],
    ["dual_exponential", undefined, [1, 1, 0], 0],
    ["dual_exponential", undefined, [1 / Math.E, 0, -1], 0],
    ["dual_exponential", undefined, [1, 1, 1e-6], 1e-6],
    ["power", [1, 3], [16, 1, -2], 0],
    ["power", [1, 3], [0, 1, 1e-3], 1e-12],
    ["power", [1, 1], [0, 0, 1], 0.8],
    ["dual_power", [1, 1], [1, 1, 2], 0],
    ["dual_power", [1, 1], [1, 1, 2.3], 0.17],
  ])("in the %s cone %j at %j is near the distance %d", (kind, exponents, scalars, distance) => {
    const violation = checkProgram(inCone(kind, 3, exponents), { scalars }).dimacs[1];
    expect(violation).toBeGreaterThanOrEqual(distance / 2);
    expect(violation).toBeLessThanOrEqual(2 * distance + 1e-15);
  });

  it.each([5, 40])("in a cycle's matrix of order %i is its least eigenvalue", (n) => {
    const at = (i, j) => (i === j ? 1.9 : [1, n - 1].includes(Math.abs(i - j)) ? -1 : 0);
    const X = Float64Array.from({ length: n * n }, (_, k) => at(Math.floor(k / n), k % n));
    const p = { ...program([], []), matrices: [{ name: "X", size: n }] };
    expectNear(checkProgram(p, { matrices: [X] }).dimacs[1], 0.1, 3);
  });

  it("needs no matrix for a long second-order cone", () => {
    const size = 200_001;
    const cone = inCone("second_order", size);
    const scalars = new Float64Array(size).fill(1).fill(Math.sqrt(size), 0, 1);
    expect(checkProgram(cone, { scalars }).rowError).toBe(0);
    const unbounded = { ...cone, objective: form([0, -1]) };
    expect(isValid(unbounded, { ...primalRay(), scalars })).toBe(true);
  });

  it.each(programKinds)("vanishes at the planted optimum of %s", (kind) => {
    const { program: p, answer, duals, objective } = plantedProgram(kind, 40);
    const check = checkProgram(p, { ...answer, duals });
    expect(Math.max(check.rowError, ...check.dimacs.map(Math.abs))).toBeLessThan(1e-11);
    expectNear(check.dualObjective, objective, 8);
  });
});

describe("beside an entry of 1e10", () => {
  const beside = (p) => {
    const n = p.scalars.length;
    const row = { kind: "linear", name: "big", form: unit(n), lower: 1e10, upper: 1e10 };
    const objective = { scalars: [...p.objective.scalars, [n, 1e10]] };
    return {
      ...p,
      objective,
      scalars: [...p.scalars, { name: "big" }],
      constraints: [...p.constraints, row],
    };
  };
  const lp = program([{ lower: 0 }, { lower: 0 }], [1, 2], [linear([1, 1], { lower: 1 })]);

  it.each([
    ['constraint "row 1,1"', lp, [0, 0], [[1]]],
    ['variable "x1"', lp, [2, -1], [[1]]],
    ['the dual of variable "x0"', lp, [1, 0], [[2]]],
    ['the complementarity of variable "x1"', lp, [0, 1], [[1]]],
    ['constraint "c"', inCone("exponential"), [1, 1, 1], [[0, 0, 0]]],
    ['constraint "c"', inCone("rotated"), [1e10, 0.5, 2e5], [[0, 0, 0]]],
    ['variable "x0"', program([{ lower: 0 }, {}], [], [equal([1e8, 1], 1)]), [-1e-8, 2], [[0]]],
    ['constraint "row 1e-8"', program([{}], [], [equal([1e-8], 1e-8)]), [2], [[0]]],
    [
      'constraint "row 1,-1000000000"',
      program([{}, {}], [], [linear([1, -1e9], { upper: 0 })]),
      [1, 0],
      [[0]],
    ],
  ])("%s is still judged (%#)", (worstRow, p, scalars, duals) => {
    const check = checkProgram(beside(p), { scalars: [...scalars, 1e10], duals: [...duals, [1e10]] });
    expect(Math.max(...check.dimacs.map(Math.abs))).toBeLessThan(1e-5);
    expect(check.worstRow).toBe(worstRow);
    expect(check.rowError).toBeGreaterThan(5e-5);
  });

  it("so is a small corner of a matrix", () => {
    const problem = createProblem({ blocks: [2], A: [], b: [] });
    const at = (corner) => ({ X: [Float64Array.of(1e10, 1e5, 1e5, corner)], y: new Float64Array(0) });
    expect(measureProblem(problem, at(1), createJsBackend()).rowError).toBeLessThan(1e-14);
    expect(measureProblem(problem, at(0), createJsBackend())).toMatchObject({
      rowError: expect.closeTo(0.618, 3),
      worstRow: "block 1",
    });
  });
});

it("does not count the rounding of large terms as a residual", () => {
  const p = program([{}, {}], [0, 0], [equal([1, -1], 0), equal([-1, 1], 0)]);
  const errors = (step) =>
    checkProgram(p, { scalars: [1e10, 1e10 + step], duals: [[1e10], [1e10 + step]] }).dimacs;
  expect([errors(2e-6)[0], errors(2e-6)[2]]).toEqual([0, 0]);
  expect(Math.min(errors(1e-4)[0], errors(1e-4)[2])).toBeGreaterThan(1e-4);
});

describe("a ray", () => {
  /** x0 >= 1 and each variable is at least ten times the last, in random units. */
  const chain = (random, upper) => {
    const n = 11;
    const scale = () => 10 ** (16 * random.uniform() - 8);
    const [rows, columns] = [0, 1].map(() => Array.from({ length: n }, scale));
    const constraints = rows.map((r, i) => ({
      kind: "linear",
      name: `r${i}`,
      form: { scalars: [[i, r * columns[i]], ...(i > 0 ? [[i - 1, -10 * r * columns[i - 1]]] : [])] },
      lower: i === 0 ? r : 0,
    }));
    const bounds = columns.map((c, j) => (j === n - 1 ? { upper: upper / c } : {}));
    return [program(bounds, [], constraints), dualRay(...rows.map((r, i) => 10 ** -i / r))];
  };

  it("is told from a large solution, in any units", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 50; trial++) {
      const verdicts = [Infinity, 1.001e10, 0.999e10].map((upper) => isValid(...chain(random, upper)));
      expect(verdicts).toEqual([false, false, true]);
    }
  });

  it("is not a large optimum", () => {
    const capped = program([{}, { upper: 1 }], [-1, 0], [linear([1, -1e10], { upper: 0 })]);
    expect(isValid(capped, primalRay(1, 1e-10))).toBe(false);
    // t >= 1e14, as 2 t (1/2) >= (1e7)^2.
    const square = program(
      [{}],
      [1],
      [{ kind: "rotated", name: "c", forms: [form([1]), form([], 0.5), form([], 1e7)] }],
    );
    expect(isValid(square, dualRay([1e-14, 0.5, -1e-7]))).toBe(false);
  });

  it("may carry a solver's noise", () => {
    const rows = [linear([1], { lower: 2 }), equal([0, 1], 5)];
    const cone = { kind: "exponential", name: "c", forms: [unit(2), form([], 1), unit(1)] };
    const p = program([{ upper: 1 }, {}, {}], [], [...rows, cone]);
    expect(isValid(p, dualRay(1, 1e-10, [1e-10, 1e-10, -3e-10]))).toBe(true);
  });

  it("uses the dual of each cone", () => {
    const fixed = (kind, exponents, values) =>
      program([], [], [{ kind, name: "c", exponents, forms: values.map((v) => form([], v)) }]);
    const normal = dualRay([1, 0, -Math.E]);
    expect([2.7, 2.8].map((t) => isValid(fixed("exponential", undefined, [t, 1, 1]), normal))).toEqual([
      true,
      false,
    ]);
    expect(isValid(fixed("exponential", undefined, [2.8, 1, 1]), dualRay([1, 0, -2.9]))).toBe(false);
    expect([2.1, 1.9].map((x) => isValid(fixed("power", [1, 1], [4, 1, x]), dualRay([0.25, 1, -1])))).toEqual(
      [true, false],
    );
  });

  it("of a maximum is said to rise", () => {
    const { message } = verifyProgramCertificate(program([{}], [1], [], "maximize"), primalRay(1));
    expect(message).toContain("unbounded above");
  });
});

it("follows a reduction through a second-order cone", () => {
  // t = x0 forces x1 = 0.
  const weak = (gap) => {
    const p = inCone("second_order");
    return { ...p, constraints: [...p.constraints, equal([1, -1], gap), equal([0, 0, 1], 1)] };
  };
  const steps = [
    [[1, -1, 0], [-1], [0]],
    [[0, 0, -1], [0], [1]],
  ];
  expect([0, 1e-3].map((gap) => isValid(weak(gap), { kind: "reduction", steps }))).toEqual([true, false]);
  expect(isValid(weak(0), { kind: "reduction", steps: steps.slice(1) })).toBe(false);
});
