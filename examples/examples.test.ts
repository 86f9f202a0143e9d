import { readFileSync } from "node:fs";
import * as sdproj from "sdproj";
import { beforeAll, describe, expect, it, vi } from "vitest";

const near = (value) => (typeof value === "number" ? expect.closeTo(value, 6) : value.map(near));
const read = (name) => readFileSync(new URL(name, import.meta.url));

describe("the programs", () => {
  beforeAll(() => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    return () => log.mockRestore();
  });

  it("max-cut meets the five-cycle's closed form", async () => {
    const { result } = await import("./max-cut.js");
    expect(result).toMatchObject({ status: "optimal", objective: near(2.5 * (1 + Math.cos(Math.PI / 5))) });
  });

  it("lovasz-theta gives 4, at the symmetric optimum", async () => {
    const { result, shares } = await import("./lovasz-theta.js");
    expect(result).toMatchObject({ status: "optimal", objective: near(4) });
    expect(shares).toEqual(near(Array(10).fill(0.1)));
  });

  it("lyapunov beats every design on a fine grid of the feasible set's edge", async () => {
    const { result, design } = await import("./lyapunov.js");
    // For P = [a, b; b, c], the two inequalities each give a least c.
    const leastC = (a, b) =>
      Math.max(1 + b ** 2 / (a - 1), 4 * b + 0.25 + (4 * a - 2 * b) ** 2 / (4 * a - 1));
    const distance = (a, b) => Math.hypot(a - 1, b, b, leastC(a, b) - 1);
    let best = Infinity;
    for (let a = 1.001; a < 1.5; a += 0.001)
      for (let b = -1; b < 1; b += 0.001) best = Math.min(best, distance(a, b));
    expect(result.status).toBe("optimal");
    expect(design[1][1]).toEqual(near(leastC(design[0][0], design[0][1])));
    expect(result.primal.distance).toBeLessThan(best);
    expect(result.primal.distance).toBeCloseTo(best, 2);
  });

  it("sum-of-squares writes p as (1 + x^2)^2 + x^2", async () => {
    const { result, gram } = await import("./sum-of-squares.js");
    expect(result).toMatchObject({ status: "optimal", primal: { dimension: 1 } });
    expect(gram.flat()).toEqual(near([1, 0, 1, 0, 1, 0, 1, 0, 1]));
  });

  it("sensors finds positions that have every measured range", async () => {
    const { result, positions } = await import("./sensors.js");
    expect(result.status).toBe("optimal");
    expect(positions.flat()).toEqual(near([3, 4, 6, 4]));
  });

  it("replan spreads the change over all routes", async () => {
    const { result, plan, saving } = await import("./replan.js");
    expect(result).toMatchObject({ status: "optimal", objective: near(420) });
    expect([...plan.flat(), saving]).toEqual(near([47.5, 12.5, 12.5, 27.5, 2]));
  });

  it("portfolio holds return / (2 aversion variance) of each factor, and trades both funds alike", async () => {
    const { portfolios, ranges } = await import("./portfolio.js");
    expect(portfolios.flat()).toEqual(near([0.35, 0.05, 0.24, 0.36, 0.4, 0.1, 0.3, 0.2]));
    expect(ranges["w[0]"]).toEqual(near([0, 0.4]));
  });

  it("lasso shrinks the orthonormal fit (5, 2), and shares its first part", async () => {
    const { path } = await import("./lasso.js");
    expect(path).toEqual([
      { coefficients: near([2, 2, 1]), dimension: 1 },
      { coefficients: near([1, 1, 0]), dimension: 1 },
      { coefficients: near([0, 0, 0]), dimension: 0 },
    ]);
  });

  it("experiment-design mixes the two equally spaced triples", async () => {
    const { result, design } = await import("./experiment-design.js");
    expect(result).toMatchObject({
      status: "optimal",
      objective: near(Math.log(1 / 4)),
      primal: { dimension: 1 },
    });
    expect(design).toEqual(near([7, 3, 7, 3, 7, 3].map((share) => share / 30)));
  });

  it("tomography finds a mixture of the common eigenvectors of XY and ZZ", async () => {
    // Their weights are (1 +- XY +- ZZ +- YX) / 4, so YX is at least 0.6, where they are 0.8, 0.1, 0.1 and 0.
    const { result, witness, open } = await import("./tomography.js");
    expect(result).toMatchObject({ status: "optimal", primal: { distance: near(Math.sqrt(0.66)) } });
    expect([witness, ...open]).toEqual(near([-0.3, 0.6, 1]));
  });

  it("control thrusts only at both ends, equally on both thrusters", async () => {
    const { result, plan, conflict } = await import("./control.js");
    expect(result).toMatchObject({ status: "optimal", objective: near(6) });
    expect(plan.flat()).toEqual(near([1.5, 1.5, 0, 0, 0, 0, 0, 0, -1.5, -1.5]));
    expect(conflict.irreducible).toBe(true);
    expect(conflict.rows).toContain("arrive[0]");
  });
});

describe("the files", () => {
  it("disc.dat-s takes its target to the disc's edge", async () => {
    const problem = sdproj.readSdpa(read("disc.dat-s"));
    const result = await sdproj.project(problem, {
      target: sdproj.readCsdpSolution(read("disc.target"), problem),
    });
    expect(result.primal).toMatchObject({ status: "optimal", dimension: 2, distance: near(Math.SQRT1_2) });
  });

  it("plan.mps is the problem of replan.ts", async () => {
    const program = sdproj.readMps(read("plan.mps"));
    const result = await sdproj.projectProgram(program, {
      target: sdproj.readValues(read("plan-before.csv"), program),
    });
    expect(result).toMatchObject({ status: "optimal", objective: near(420) });
    expect([...result.scalars]).toEqual(near([47.5, 12.5, 12.5, 27.5]));
  });

  it("ball.cbf has a disc of optima", async () => {
    const result = await sdproj.projectProgram(sdproj.readCbf(read("ball.cbf")));
    expect(result).toMatchObject({ status: "optimal", objective: near(3), primal: { dimension: 2 } });
    expect([...result.scalars]).toEqual(near([2, 0, 3]));
  });

  it("correlations.csv needs a repair that its mask allows", async () => {
    const [matrix, fixed] = ["correlations.csv", "correlations-fixed.csv"].map(
      (name) => sdproj.readMatrixCsv(read(name)).values,
    );
    const result = await sdproj.nearestCorrelation(matrix, { fixed });
    expect([result.status, result.matrix[0][1]]).toEqual(["optimal", -0.6]);
    expect(result.distance).toBeGreaterThan(0.01);
  });
});
