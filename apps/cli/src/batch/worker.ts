import type { Backend } from "@sdproj/linalg";
import type { Solver } from "@sdproj/model";
import { loadBackend } from "../backend.js";
import { fileReader } from "../files/input.js";
import { chunksOf } from "../files/output.js";
import { runJob } from "../jobs/run-job.js";
import { createSolver } from "../jobs/solver.js";
import { toFailure } from "../status.js";
import { createReusingSolver } from "./reusing-solver.js";
import type { Task, TaskResult } from "./task.js";

// All the jobs of a batch name the same backend.
let backend: Backend | undefined;
let solver: Solver | undefined;

export default async function runTask({ job, sharesProblem, wantsSolution }: Task): Promise<TaskResult> {
  const warnings: string[] = [];
  try {
    backend ??= await loadBackend(job);
    solver ??= sharesProblem ? createReusingSolver(backend) : createSolver(backend);
    const read = fileReader(job, (message) => warnings.push(message));
    const { summary, extension, serialize } = await runJob(job, { backend, solver, read });
    const text = wantsSolution ? serialize(extension) : undefined;
    return {
      summary,
      warnings,
      solution: text === undefined ? undefined : { extension, chunks: [...chunksOf(text)] },
    };
  } catch (error) {
    return { summary: toFailure(error), warnings };
  }
}
