import { solveConic } from "@sdproj/central-path";
import { createCones } from "@sdproj/cones";
import { conformanceCases } from "@sdproj/cones/conformance";
import { createWasmBackend } from "@sdproj/eigen-wasm";
import { plantedProgram } from "@sdproj/fixtures";
import { type KernelModule, Workspace } from "@sdproj/linalg";
import { type ConeSpec, type ConicProblem, solveProgram } from "@sdproj/model";
import { expect, test, vi } from "vitest";
import { KERNELS } from "../../../kkt/src/kernel-module.js";

const backend = await createWasmBackend();

/** The conic problem that a planted program is lowered to. */
async function planted(kind): Promise<ConicProblem> {
  const solve = vi.fn((problem) => solveConic(problem, backend));
  await solveProgram(plantedProgram(kind, 300, 1).program, { conic: { solve } } as never);
  return solve.mock.calls[0][0];
}

/** In units that call for geometric scaling. */
function inMixedUnits({ q, A, ...rest }: ConicProblem): ConicProblem {
  const unit = (j: number) => 10 ** (((7 * j) % 13) - 6);
  const value = A.value.slice();
  for (let j = 0; j < q.length; j++) for (let p = A.start[j]; p < A.start[j + 1]; p++) value[p] *= unit(j);
  return { ...rest, q: q.map((cost, j) => cost * unit(j)), A: { ...A, value } };
}

const PROBLEMS = { "lp in mixed units": inMixedUnits(await planted("lp")) };
for (const kind of ["lp", "qp", "socp", "one-cone"]) PROBLEMS[kind] = await planted(kind);

test.each(Object.keys(PROBLEMS))(
  "compiled kernels and their source solve %s to the same bits",
  async (name) => {
    const compiled = await solveConic(PROBLEMS[name], backend);
    const source = await solveConic(PROBLEMS[name], { ...backend, link: undefined });
    expect(compiled.status).toBe("optimal");
    for (const key of ["iterations", "x", "s", "z"]) expect(compiled[key]).toEqual(source[key]);
  },
);

// Logarithms may differ in their last bit, so these cones are held to their identities instead.
test.each<ConeSpec>([{ kind: "exponential" }, { kind: "power", alpha: 0.3 }])(
  "compiled $kind cones conform",
  (spec) => {
    const space = new Workspace(backend);
    const [cone] = createCones([spec, spec], backend, space);
    const resident = Object.create(cone);
    for (const method of ["scale", "hessian", "multiply", "corrector", "maxStep", "centrality"]) {
      resident[method] = (...operands) => {
        const copies = operands.map((v) => (v instanceof Float64Array ? space.inputDoubles(v) : v));
        const result = cone[method](...copies);
        operands[0].set(copies[0]);
        return result;
      };
    }
    for (const { name, run } of conformanceCases) expect(() => run(resident, 6), name).not.toThrow();
    space.release();
  },
);

test("a kernel runs compiled on a workspace's arrays, and from its source on any other", () => {
  const dot = vi.fn(KERNELS.source.dot);
  const module: KernelModule<typeof KERNELS.source> = { ...KERNELS, source: { ...KERNELS.source, dot } };
  const space = new Workspace(backend);
  const v = space.inputDoubles([3, 4]);
  expect(space.kernels(module).dot(2, v, v)).toBe(25);
  expect(dot).not.toHaveBeenCalled();
  expect(space.kernels(module).dot(2, v, Float64Array.of(1, 2))).toBe(11);
  expect(dot).toHaveBeenCalledOnce();
  space.release();
});

test("kernels of another version run from their source", () => {
  expect(new Workspace(backend).kernels({ ...KERNELS, hash: "other" })).toBe(KERNELS.source);
});

test("kernels reach arrays beyond 2 GiB", async () => {
  const space = new Workspace(await createWasmBackend());
  space.doubles(2 ** 28);
  const v = space.inputDoubles([3, 4]);
  expect(v.byteOffset).toBeGreaterThan(2 ** 31);
  expect(space.kernels(KERNELS).dot(2, v, v)).toBe(25);
});
