import { drawnFromPoint, drawnFromValues } from "@sdproj/report";
import {
  fileSign,
  InputError,
  type Program,
  type ProgramResult,
  type ProjectResult,
  project,
  projectProgram,
  type ReadOptions,
  readPoint,
  readProblem,
  readValues,
  type Source,
  type StandardFile,
  summarizeResult,
  writeCsdpSolution,
  writePoint,
  writeValues,
} from "sdproj";
import { type Context, contentOf, type Outcome, stemOf } from "./job.js";
import type { ProblemJob } from "./protocol.js";

type Projected = Omit<Outcome, "stem" | "claim">;

export async function projectFile({ file, target, relax }: ProblemJob, context: Context): Promise<Outcome> {
  const read = readProblem(await contentOf(file), { relax, onWarning: context.note });
  const source = target === undefined ? undefined : await contentOf(target);
  const outcome =
    "program" in read
      ? await projectConic(read.program, source, context)
      : await projectStandard(read, source, context);
  return { stem: stemOf(file), claim: target === undefined ? "least-norm" : "nearest", ...outcome };
}

async function projectStandard(
  file: StandardFile,
  source: Source | undefined,
  { options, note }: Context,
): Promise<Projected> {
  const { problem } = file;
  const order = problem.blocks.reduce((sum, { size }) => sum + size, 0);
  note(`Constraints: ${problem.b.length}. Blocks: ${problem.blocks.length}, of total order ${order}.`);
  const hint =
    'This problem has no names, so it takes a .sol file, or JSON such as {"X": [[[1, 0], [0, 1]]]}.';
  const point = readTarget(source, (text, options) => readPoint(text, file, options), note, hint);
  const target = point && { X: point.X, y: point.y };
  const result = await project(problem, { ...options, target });
  const sign = fileSign(file);
  const summary = summarizeResult(result, sign);
  const files = [{ label: "Result", suffix: ".json", text: writePoint(result, file, { summary }) }];
  // CSDP's layout has the signs of a maximization.
  if (hasPoint(result) && file.sense === "maximize") {
    files.push({ label: "For CSDP", suffix: ".sol", text: writeCsdpSolution(result, problem) });
  }
  return { summary, files, ...drawnFromPoint(result, problem, { target, sign }) };
}

async function projectConic(
  program: Program,
  source: Source | undefined,
  { options, note }: Context,
): Promise<Projected> {
  const { constraints, scalars, matrices } = program;
  note(`Constraints: ${constraints.length}. Variables: ${scalars.length} scalar, ${matrices.length} matrix.`);
  const names = [...scalars.slice(0, 3), ...matrices.slice(0, 1)].map(({ name }) => name);
  const hint = `This problem has variables such as ${names.join(", ")}.`;
  const target = readTarget(source, (text, options) => readValues(text, program, options), note, hint);
  const result = await projectProgram(program, { ...options, target });
  const summary = summarizeResult(result);
  const files = [{ label: "Result", suffix: ".json", text: writeValues(result, program, { summary }) }];
  if (hasPoint(result)) {
    files.push({ label: "Variables", suffix: ".csv", text: writeValues(result, program, { format: "csv" }) });
  }
  return { summary, files, ...drawnFromValues(result, program, target) };
}

/** A fault is said to be the target's, or the visitor would look for its line in the problem. */
function readTarget<Target extends { certificate?: unknown }>(
  source: Source | undefined,
  read: (source: Source, options: ReadOptions) => Target,
  note: Context["note"],
  hint: string,
): Target | undefined {
  if (source === undefined) return undefined;
  try {
    const target = read(source, { onWarning: (text) => note(`The target: ${text}`) });
    if (target.certificate) throw new InputError("this is a proof of infeasibility, not a point");
    return target;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `The target: ${error.message}. ${hint} Correct or remove the target, and solve again.`,
    );
  }
}

function hasPoint({ status }: ProjectResult | ProgramResult): boolean {
  return status !== "primal_infeasible" && status !== "dual_infeasible";
}
