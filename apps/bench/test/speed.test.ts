import { afterAll, afterEach, expect, test, vi } from "vitest";
import { csdp, sdpa } from "../src/speed/contenders.js";
import { peers } from "../src/speed/parts/peers.js";
import { performanceProfile, profileSvg } from "../src/speed/profile-plot.js";
import { formatPart } from "../src/speed/report.js";
import { Runner } from "../src/speed/runner.js";
import { exponent, geometricMean, median } from "../src/speed/statistics.js";

const installed = vi.hoisted(() => new Set<string>());
vi.mock("../src/speed/contenders.js", async (original) => ({
  ...(await original()),
  isInstalled: ({ name }) => installed.has(name),
  sdproj: (_, name) => ({ name }),
}));

const runner = new Runner();
afterAll(() => runner.dispose());
afterEach(() => installed.clear());

test("statistics", () => {
  expect([median([10, 1, 2]), median([4, 1, 10, 2])]).toEqual([2, 3]);
  expect(geometricMean([0.5, 8])).toBeCloseTo(2);
  expect(exponent([10, 5], [20, 40])).toBeCloseTo(3);
});

test("a profile counts the problems within each ratio, and never a failure", () => {
  const seconds = { first: [1, 6], second: [2, Infinity] };
  expect(performanceProfile(seconds)).toEqual([
    { solver: "first", ratio: 1, share: 1 },
    { solver: "second", ratio: 1, share: 0 },
    { solver: "second", ratio: 2, share: 0.5 },
  ]);
  expect(profileSvg(seconds)).toMatch(/^<svg[^>]*xmlns=.*>second</s);
});

test("reads the peers' reports, and their silence", () => {
  const fromCsdp =
    "Iter:  9 Ap: 1\nIter: 10 Ap: 1\nPartial Success: SDP\nDIMACS error measures: 1e-9 0 0 0 -3e-7 2e-8\n";
  const fromSdpa = "phase.value  = pdOPT \n   Iteration = 15\nerr1 = +1.0e-17  [x]\nerr5 = -2.5e-08  [y]\n";
  expect(csdp(1).read(fromCsdp)).toEqual({ status: "partial success", iterations: 10, error: 3e-7 });
  expect(sdpa(1).read(fromSdpa)).toEqual({ status: "pdOPT", iterations: 15, error: 2.5e-8 });
  expect([csdp(1).read("").status, sdpa(1).read("").status]).toEqual(["failed", "failed"]);
});

test("a race takes turns, passes on the thread count, and gives a crash no time", () => {
  const order = [];
  const contender = (name, script) => ({
    name,
    threads: 3,
    command: () => order.push(name) && [process.execPath, "-e", script],
    read: (output) => ({ status: output.trim() || "failed" }),
  });
  const contenders = [
    contender("a", "console.log(process.env.OPENBLAS_NUM_THREADS)"),
    contender("b", "throw 1"),
  ];
  const [a, b] = runner.race(contenders, runner.file("empty", ""), 2);
  expect(order).toEqual(["a", "b", "a", "b"]);
  expect([a.status, a.seconds > 0, b.status, b.seconds]).toEqual(["3", true, "failed", Number.NaN]);
});

test("a process that outlasts the time limit is killed", () => {
  const limited = new Runner(undefined, 0.2);
  const endless = { name: "endless", threads: 1, command: () => [process.execPath, "-e", "for (;;);"] };
  expect(limited.once(endless, limited.file("empty", "")).status).toBe("time_limit");
  limited.dispose();
});

function race(seconds) {
  const run = ({ name }) => ({
    status: Number.isNaN(seconds[name]) ? "failed" : "optimal",
    seconds: seconds[name],
  });
  const fake = { file: () => "", once: run, race: (contenders) => contenders.map(run) };
  return peers({
    data: { bytes: () => "" },
    runner: fake,
    backends: ["wasm"],
    select: (names) => names.slice(0, 2),
  });
}

test.each([
  [
    { CSDP: 4, SDPA: 2, wasm: 3 },
    { figure: 1.5, met: false },
  ],
  [
    { CSDP: 3, SDPA: 4, wasm: 3 },
    { figure: 1, met: true },
  ],
  [
    { CSDP: Number.NaN, SDPA: 2, wasm: 3 },
    { figure: 1.5, met: false },
  ],
  [
    { CSDP: 4, SDPA: 2, wasm: Number.NaN },
    { figure: null, met: false },
  ],
])("compares with the faster peer that finished: %o", async (seconds, goal) => {
  installed.add("CSDP").add("SDPA");
  expect((await race(seconds)).goals.at(-1)).toMatchObject(goal);
});

test("says how to get a missing peer, and claims no ratio without one", async () => {
  const text = formatPart("peers", await race({ wasm: 3 }));
  expect(text).toContain("CSDP is not installed");
  expect(text).toContain("apt install sdpa");
  expect(text).not.toContain("faster peer");
});
