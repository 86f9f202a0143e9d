import { plantedProgram } from "@sdproj/fixtures";
import * as compiled from "@sdproj/model";
import { afterEach, expect, it, vi } from "vitest";
import { solver } from "./support.js";

afterEach(() => vi.unstubAllGlobals());

it.each(["qp", "socp", "exp", "blocks"])(
  "lowers and checks %s to the same bits without WebAssembly",
  async (kind) => {
    const { program } = plantedProgram(kind, 30);
    const run = async (model: typeof compiled) => {
      const problems = [];
      const project = (problem, options) => problems.push(problem) && solver.conic.project(problem, options);
      const result = await model.projectProgram(
        program,
        { ...solver, conic: { project } },
        { only: "primal" },
      );
      const { status, scalars, matrices, duals, dimacs, reducedCosts } = result;
      const moved = model.checkProgram(program, {
        scalars: scalars.map((value, j) => value + Math.sin(j)),
        matrices,
        duals,
      });
      return { problems, status, scalars, duals, dimacs, reducedCosts, moved };
    };
    const expected = await run(compiled);
    expect(expected).toMatchObject({ status: "optimal", problems: [expect.anything()] });
    vi.resetModules();
    // biome-ignore lint/complexity/useArrowFunction: it is called with new
    const Module = vi.fn(function () {
      throw new Error("forbidden");
    });
    vi.stubGlobal("WebAssembly", { Module });
    expect(await run(await import("@sdproj/model"))).toEqual(expected);
    expect(Module).toHaveBeenCalledOnce();
  },
);

it("builds a module that runs", async () => {
  const { KERNELS_WASM } = await import("../src/kernels-wasm.js");
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNELS_WASM, "hex")));
  expect(Object.keys(exports).sort()).toEqual(
    [...Object.keys(await import("../src/kernels.js")), "memory"].sort(),
  );
});

it("refuses packed terms that reach beyond their arrays", () => {
  const [index, value] = [new Int32Array(100), new Float64Array(100)];
  expect(() => compiled.packTerms({}, index, value, 0, 101)).toThrow(compiled.InputError);
  expect(() => compiled.packTerms({}, value, value, 0, 1)).toThrow(compiled.InputError);
  expect(() => compiled.packQuadratic({}, index, index.subarray(1), value)).toThrow(compiled.InputError);
});
