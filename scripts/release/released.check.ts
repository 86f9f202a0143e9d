import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, it } from "vitest";
import { run } from "./project.js";

describe("what was written against 70eaada, or saved by it", () => {
  const folder = join(inject("everything"), "70eaada");
  const bin = join(inject("everything"), "node_modules", ".bin", "sdproj");
  const sdproj = (...args: string[]) => run(folder, bin, ...args);
  const summary = async (...args: string[]) => JSON.parse(await sdproj(...args, "--json"));
  beforeAll(() => cpSync(join(import.meta.dirname, "released", "70eaada"), folder, { recursive: true }));

  it("runs as a program", async () => {
    await expect(run(folder, process.execPath, "program.mjs")).resolves.toBeTypeOf("string");
  });

  it.each([
    ["disc.dat-s", "disc.sol"],
    ["problem.json", "problem-result.json"],
    ["plan.mps", "plan-result.json"],
    ["plan.json", "plan-result.csv"],
    ["ball.json", "ball-result.json"],
  ])("%s has %s as a solution, which is its own projection", async (problem, solution) => {
    await sdproj("check", problem, solution);
    const result = await summary("project", problem, "--target", solution);
    expect(result.status).toBe("optimal");
    expect(result.primal.distance).toBeLessThan(1e-5);
  });

  it.each([
    ["problem.json", "--target", "point.json"],
    ["plan.json", "--weights", "weights.json"],
  ])("%s takes %s %s, which moves the answer", async (problem, flag, file) => {
    const [plain, given] = [await summary("project", problem), await summary("project", problem, flag, file)];
    expect(given.status).toBe("optimal");
    expect(Math.abs(given.primal.distance - plain.primal.distance)).toBeGreaterThan(1e-3);
  });

  it("proves infeasibility", async () => {
    await expect(sdproj("check", "infeasible.dat-s", "certificate.json")).rejects.toMatchObject({
      cause: { code: 4 },
    });
  });

  it("resumes as a journal", async () => {
    const before = readFileSync(join(folder, "journal.jsonl"), "utf8");
    await sdproj("batch", "disc.dat-s", "plan.mps", "ball.cbf", "--out", "journal.jsonl");
    expect(readFileSync(join(folder, "journal.jsonl"), "utf8")).toBe(before);
  });
});
