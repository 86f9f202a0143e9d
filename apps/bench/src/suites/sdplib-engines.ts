import { ConicForm, solve, solveConic } from "@sdproj/central-path";
import { relativeError } from "@sdproj/fixtures";
import { measure, worstError } from "@sdproj/ipm";
import type { ConicResult, Point } from "@sdproj/model";
import { project, projectConic } from "@sdproj/projector";
import { rounded } from "../speed/statistics.js";
import { defineSuite } from "../suite.js";
import { DIMACS_LIMIT } from "./audit.js";
import { sdplibTable } from "./sdplib-table.js";

/** Rows, and the order of a psd block. They keep the suite to a few minutes. */
const LARGEST = { rows: 500, order: 161 };
const TIME_LIMIT = 30;
const AGREEMENT = 1e-6;

/** Why standard form keeps the dense engine: both on SDPLIB's smaller problems. A miss is a case to hand over. */
export const sdplibEngines = defineSuite({
  goals: {
    solves: { claim: "the dense engine solves whatever the conic core does" },
    projects: { claim: "the dense engine projects whatever the conic core does" },
    agree: { claim: "where both project, they agree to 1e-6" },
    solveTime: { claim: "the dense engine's processor time to solve, over the core's", meanAtMost: 1 },
    projectTime: { claim: "the same to project", meanAtMost: 1 },
  },
  cases: ({ data, backend, limits: { timeLimit = TIME_LIMIT } }) =>
    sdplibTable(data)
      .filter(({ infeasible }) => !infeasible)
      .map(({ name }) => ({ name, problem: data.problem(`sdplib/${name}`) }))
      .filter(
        ({ problem: { b, blocks } }) =>
          b.length <= LARGEST.rows &&
          blocks.every(({ kind, size }) => kind !== "psd" || size <= LARGEST.order),
      )
      .map(({ name, problem }) => ({
        name,
        async run() {
          const form = new ConicForm(problem);
          const restore = (result: ConicResult) => ({ ...form.toPoint(result), status: result.status });
          const timed = async (run: () => Promise<Point & { status: string }>) => {
            const before = process.cpuUsage();
            const result = await run();
            const { user, system } = process.cpuUsage(before);
            const { X, status } = result;
            const dimacs = worstError(measure(problem, result, backend).dimacs);
            const isSolved = dimacs <= DIMACS_LIMIT;
            return {
              X,
              status,
              dimacs,
              isSolved,
              isOptimal: isSolved && status === "optimal",
              time: user + system,
            };
          };
          const dense = await timed(() => solve(problem, backend, { timeLimit }));
          const core = await timed(async () => restore(await solveConic(form.conic, backend, { timeLimit })));
          const denseNearest = await timed(() => project(problem, backend, { timeLimit, only: "primal" }));
          const coreNearest = await timed(async () =>
            restore(await projectConic(form.conic, backend, { timeLimit, only: "dual" })),
          );
          const both = denseNearest.isOptimal && coreNearest.isOptimal;
          const [solveTime, projectTime] = [dense.time / core.time, denseNearest.time / coreNearest.time];
          return {
            cells: {
              "dense dimacs": dense.dimacs,
              "core dimacs": core.dimacs,
              "solve time": rounded(solveTime),
              "dense projection": denseNearest.status,
              "core projection": coreNearest.status,
              "project time": rounded(projectTime),
            },
            met: {
              solves: core.isSolved ? dense.isSolved : undefined,
              projects: coreNearest.isOptimal ? denseNearest.isOptimal : undefined,
              agree: both ? relativeError(coreNearest.X, denseNearest.X) <= AGREEMENT : undefined,
              solveTime: dense.isSolved && core.isSolved ? solveTime : undefined,
              projectTime: both ? projectTime : undefined,
            },
          };
        },
      })),
});
