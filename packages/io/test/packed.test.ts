import { plantedProgram } from "@sdproj/fixtures";
import { readProblem, writeProblem, writeValues } from "@sdproj/io";
import { checkProgram, projectProgram, solveProgram } from "@sdproj/model";
import { createJsBackend, createSolver } from "sdproj";
import { describe, expect, it } from "vitest";
import { forForms } from "../../model/src/program/evaluate.js";
import { packedTerms, scalarCount } from "../../model/src/program/packed-terms.js";

const solver = createSolver(createJsBackend());

describe.each([
  ["mps", "qp"],
  ["lp", "qp"],
  ["cbf", "socp"],
] as const)("a program read from %s", (format, kind) => {
  const planted = plantedProgram(kind, 100);
  const read = () => readProblem(writeProblem({ program: planted.program }, format)).program;

  it("is solved, projected, checked and written out without making a list of its terms", async () => {
    const program = read();
    for (const run of [solveProgram, projectProgram]) {
      const result = await run(program, solver);
      expect(result.status).toBe("optimal");
      expect(checkProgram(program, result).objective / planted.objective).toBeCloseTo(1, 6);
      writeValues(result, program);
    }
    const owners = kind === "qp" ? [program, program.objective] : [program.objective];
    for (const constraint of program.constraints)
      forForms(constraint, (form) => scalarCount(form) > 0 && owners.push(form));
    expect(owners.length).toBeGreaterThan(10);
    expect(owners.filter((owner) => !packedTerms(owner))).toEqual([]);
  });

  it("is plain data", () => {
    const plain = JSON.parse(JSON.stringify(read()));
    expect(plain.objective.scalars[0]).toHaveLength(2);
    expect(read()).toStrictEqual(plain);
    expect(structuredClone(read())).toStrictEqual(plain);
    expect({ ...read().objective }).toStrictEqual(plain.objective);
  });

  it("may be changed in place", () => {
    const program = read();
    const scalars = program.scalars.map((_, j) => (j === 0 ? 2 : 0));
    const objective = () => checkProgram(program, { scalars }).objective;
    const first = objective();
    program.objective.scalars.push([0, 3]);
    expect(objective()).toBeCloseTo(first + 6, 9);
    program.quadratic?.push([0, 0, 5]);
    expect(objective()).toBeCloseTo(first + (kind === "qp" ? 16 : 6), 9);
    const other = Object.assign(read(), { quadratic: undefined });
    Object.assign(other.objective, { constant: 1, scalars: [[0, 4]] });
    expect(checkProgram(other, { scalars }).objective).toBe(9);
    expect({ ...read().objective, scalars: [] }).toSatisfy((form) => scalarCount(form) === 0);
  });
});
