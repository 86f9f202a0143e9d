import fc from "fast-check";
import { createProblem } from "sdproj";
import { describe, expect, it } from "vitest";
import { apply, diff } from "../src/calls/patch.js";
import { runBatch, startWorker } from "../src/index.js";
import { NO_SERVER, startServer } from "./server.js";

const near = (value) => expect.closeTo(value, 6);

/** Maximize the sum of n variables in [0, 1] that add up to at most `cap`. */
const capped = (n, cap) => {
  const form = { scalars: Array.from({ length: n }, (_, k) => [k, 1]) };
  return {
    sense: "maximize",
    objective: form,
    scalars: form.scalars.map(([k]) => ({ name: `${"x".repeat(20_000)}${k}`, lower: 0, upper: 1 })),
    matrices: [],
    constraints: [{ kind: "linear", name: "cap", form, upper: cap }],
  };
};

async function setUp(context) {
  const server = await startServer(context);
  context.onTestFinished((await startWorker(server.url, { workers: 1 })).close);
  const run = async (jobs, options?) => {
    const outcomes = [];
    for await (const outcome of runBatch(server.url, jobs, options)) outcomes[outcome.index] = outcome;
    return outcomes;
  };
  return { ...server, run };
}

describe.skipIf(NO_SERVER).concurrent("runBatch", () => {
  it("gives each call's result or error, and analyses a problem once for its targets", async (context) => {
    const { run, keys } = await setUp(context);
    // Every X of trace 1 is optimal.
    const identity = [
      [1, 0],
      [0, 1],
    ];
    const input = createProblem({ blocks: [2], C: [identity], A: [[identity]], b: [1] });
    const aimed = (v) => ({ run: "project", input, options: { target: { X: [[0.5, v, v, 0.5]] } } });
    const progress = [];
    const jobs = [
      aimed(0.2),
      aimed(0.2),
      { run: "solve", input, options: { minEigenvalue: 0.1, timeLimit: 0 } },
      {
        run: "nearestCorrelation",
        input: [
          [1, 2],
          [2, 1],
        ],
      },
      { run: "solve", input: {} },
    ];
    const outcomes = await run(jobs, { onProgress: (each) => progress.push(each) });
    const [first, second, limited, matrix] = outcomes.map(({ result }) => result);
    expect([...second.X[0]]).toEqual([0.5, 0.2, 0.2, 0.5].map(near));
    expect([first.status, second.status]).toEqual(["optimal", "optimal"]);
    expect(second.timings).not.toHaveProperty("presolve");
    expect(limited).toMatchObject({
      status: "time_limit",
      warnings: [expect.stringContaining("minEigenvalue")],
    });
    expect(matrix.distance).toEqual(near(Math.SQRT2));
    expect(outcomes[4].error.name).toBe("InputError");
    expect(progress.at(-1)).toEqual({ done: 5, total: 5, secondsLeft: 0 });
    expect(await keys()).toEqual([]);
  });

  it("sends a problem once for all the values of a parameter", async (context) => {
    const { run, redis } = await setUp(context);
    const caps = [1, 2, 3, 4, 5, 6];
    const outcomes = await run(caps.map((cap) => ({ run: "projectProgram", input: capped(40, cap) })));
    expect(outcomes.map(({ result }) => result.scalars[0])).toEqual(caps.map((cap) => near(cap / 40)));
    const received = Number(/total_net_input_bytes:(\d+)/.exec(await redis.info("stats"))[1]);
    expect(received).toBeLessThan(2 * 40 * 20_000);
  });

  it("refuses what is not a job", async (context) => {
    const { run, keys } = await setUp(context);
    await expect(run([{ run: "constructor", input: {} }])).rejects.toThrow('no function "constructor"');
    await expect(run([{ run: "solve", input: {}, options: { tol: 1 } }])).rejects.toThrow('no option "tol"');
    await expect(run([{ run: "solve", input: {}, options: { onProgress() {} } }])).rejects.toThrow(
      "plain data",
    );
    expect(await keys()).toEqual([]);
  });
});

it("patches plain data into any other", () => {
  const number = fc.constantFrom(0, -0, 1, Number.NaN);
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(undefined, null, "a", 1),
      fc.array(number, { minLength: 3, maxLength: 4 }).map((values) => Float64Array.from(values)),
      fc.array(tie("data"), { minLength: 1, maxLength: 2 }),
      fc.record({ a: tie("data"), b: tie("data") }, { requiredKeys: ["a"], noNullPrototype: true }),
    ),
  }));
  const property = fc.property(data, data, (base, next) => {
    const before = structuredClone(base);
    expect(apply(base, structuredClone(diff(base, next)))).toStrictEqual(next);
    expect(diff(base, before)).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
