import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { DISC, DISC_TARGET, near, SEGMENT, workspace } from "./support.js";

describe("solve", () => {
  it("prints the contract's fields, with the file's sign", async () => {
    const result = await workspace({ p: DISC }).json("solve p");
    expect(result).toMatchObject({
      status: "optimal",
      objective: near(2),
      backend: "wasm",
      dimacs: Array(6).fill(near(0)),
    });
    expect(result.iterations).toBeGreaterThan(0);
    expect(result.seconds).toBeGreaterThan(0);
    expect(result).not.toHaveProperty("primal");
    expect(result).not.toHaveProperty("dual");
  });

  it("reads every member of padded gzip data, and refuses what is damaged", async () => {
    const [first, second] = [DISC.slice(0, 9), DISC.slice(9)].map((part) => gzipSync(part));
    const { json } = workspace();
    const padded = Buffer.concat([first, second, Buffer.alloc(99)]);
    expect((await json("solve -", 0, padded)).status).toBe("optimal");
    for (const tail of [second.subarray(0, -3), second.subarray(1)]) {
      const { stderr } = await workspace().run("solve -", Buffer.concat([first, tail]));
      expect(stderr).toMatch(/gzip data is damaged/);
    }
  });

  it("reads gzip from standard input, and takes common flags before the command", async () => {
    expect(await workspace().json("--backend js solve -", 0, gzipSync(DISC))).toMatchObject({
      objective: near(2),
      backend: "js",
    });
  });

  it.each([
    ["--max-iterations 1", "iteration_limit"],
    ["--time-limit 0", "time_limit"],
  ])("stops at %s with its best point", async (flag, status) => {
    const { json } = workspace({ p: DISC });
    const result = await json(`solve p --out s ${flag}`, 6);
    expect(result.status).toBe(status);
    expect(await json("check p s", 3)).toMatchObject({
      status: "inaccurate",
      dimacs: result.dimacs.map(near),
    });
  });
});

describe("project", () => {
  it("finds the least-norm solution and says what the solution sets are like", async () => {
    const { code, stdout, stderr } = await workspace({ p: DISC }).run("project p");
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toContain("X has 2 free directions; y is unique");
    expect(stdout).toMatch(/0\.5 +0 +0\n +0 +0\.5 +0\n/);
  });

  it("writes CSDP's layout, which is the next run's target", async () => {
    const { json, read } = workspace({ p: DISC, t: DISC_TARGET });
    expect(await json("project p --target t --out s")).toMatchObject({
      primal: { status: "optimal", distance: near(Math.SQRT2 / 4), errorEstimate: near(0), dimension: 2 },
      dual: { status: "optimal", distance: near(3), dimension: 0 },
    });
    const rows = read("s")
      .split("\n")
      .map((line) => line.split(" ").map(Number));
    expect(rows[0]).toEqual([near(2)]);
    expect(rows).toContainEqual([2, 1, 1, 1, near(0.75)]);
    expect(await json("project p --target s --out s")).toMatchObject({
      primal: { distance: near(0) },
      dual: { distance: near(0) },
    });
  });

  it("takes --only, --method and --weights", async () => {
    const result = await workspace({ p: DISC, w: "4\n" }).json(
      "project p --only primal --method path --weights w",
    );
    expect(result.primal.distance).toEqual(near(Math.SQRT2));
    expect(result).not.toHaveProperty("dual");
  });

  it("passes lin its parameters", async () => {
    const { json } = workspace({ p: DISC });
    const distance = async (flags) =>
      (await json(`project p --method lin --max-iterations 20 ${flags}`, 6)).primal.distance;
    expect(await distance("--lin-p 0.5")).toBe(await distance(""));
    expect(await distance("--lin-p 0.3")).not.toBe(await distance(""));
  });

  it("goes by variable for a linear program", async () => {
    const { json, read } = workspace({ p: SEGMENT, "t.csv": "a;1,5\nb;1,5\n", "w.json": '{"a": 3}' });
    const result = await json("project p --target t.csv --weights w.json --out s.csv");
    expect(result).toMatchObject({
      objective: near(12),
      primal: { dimension: 1, distance: near(Math.sqrt(0.75)) },
    });
    const [header, ...rows] = read("s.csv")
      .trim()
      .split("\n")
      .map((row) => row.split(","));
    expect(header).toEqual(["variable", "value"]);
    expect(rows.map(([name, value]) => [name, Number(value)])).toEqual([
      ["a", near(1.25)],
      ["b", near(0.75)],
    ]);
  });

  it.each(["t", "s.csv"])("does not replace %s with a certificate", async (out) => {
    const { json, read } = workspace({ p: SEGMENT.replace("CAP 2", "CAP -2"), t: "a,1\n", "s.csv": "a,1\n" });
    await json(`project p --target t --out ${out}`, 4);
    expect(read(out)).toBe("a,1\n");
  });

  it("writes compressed JSON and a report", async () => {
    const { json, path, read } = workspace({ p: DISC });
    await json("project p --out s.json.gz --report r.html");
    const written = JSON.parse(gunzipSync(readFileSync(path("s.json.gz"))).toString());
    expect(written).toMatchObject({ format: "sdproj-result", version: 1, status: "optimal", y: [near(2)] });
    expect(read("r.html")).toContain("<svg");
    expect((await json("check p s.json.gz")).status).toBe("optimal");
  });

  it("moves the summary aside for --out -", async () => {
    const { stdout, stderr } = await workspace({ p: SEGMENT }).run("project p --out -");
    expect(JSON.parse(stdout).variables).toEqual({ a: near(1), b: near(1) });
    expect(stderr).toContain("optimal");
  });
});
