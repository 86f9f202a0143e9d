import { drawnFromPoint, drawnFromValues, type Report } from "@sdproj/report";
import {
  fileSign,
  nearestCorrelation,
  type Program,
  project,
  projectProgram,
  readMatrixCsv,
  readProblem,
  type SolveOptions,
  type StandardFile,
  writeCsdpSolution,
  writeMatrixCsv,
  writePoint,
  writeValues,
} from "sdproj";

export interface Context {
  readonly options: Pick<SolveOptions, "signal" | "onProgress">;
  /** Tells the visitor something about the input. */
  note(text: string): void;
}

export interface Outcome extends Pick<Report, "summary" | "matrices" | "vectors"> {
  /** The downloads' name, before its extension. */
  readonly stem: string;
  readonly files: readonly { label: string; extension: string; text: string }[];
}

export async function projectFile(file: File, context: Context): Promise<Outcome> {
  const read = readProblem(new Uint8Array(await file.arrayBuffer()), { onWarning: context.note });
  const stem = `${file.name.replace(/(\.[^.]+)?(\.gz)?$/, "")}-least-norm`;
  const outcome = "program" in read ? projectConic(read.program, context) : projectStandard(read, context);
  return { stem, ...(await outcome) };
}

export async function repairCorrelation(text: string, { options, note }: Context): Promise<Outcome> {
  const { values, labels } = readMatrixCsv(text, { kind: "correlation", onWarning: note });
  const { matrix, ...summary } = await nearestCorrelation(values, options);
  const blocks = [{ kind: "psd", size: values.length }] as const;
  return {
    stem: "nearest-correlation",
    summary,
    matrices: [
      { name: "your matrix", blocks, labels, values: [values.flat()] },
      { name: "the repaired matrix", blocks, labels, values: [matrix.flat()] },
    ],
    files: [{ label: "Matrix", extension: "csv", text: writeMatrixCsv({ values: matrix, labels }) }],
  };
}

async function projectStandard(
  file: StandardFile,
  { options, note }: Context,
): Promise<Omit<Outcome, "stem">> {
  const { problem } = file;
  const order = problem.blocks.reduce((sum, { size }) => sum + size, 0);
  note(`Constraints: ${problem.b.length}. Blocks: ${problem.blocks.length}, of total order ${order}.`);
  const result = await project(problem, options);
  const files = [{ label: "Solution", extension: "json", text: writePoint(result, file) }];
  if (result.certificate) return unsolvable(result, files[0]);
  return {
    summary: { ...result, objective: fileSign(file) * result.objective },
    ...drawnFromPoint(result, problem),
    files: [{ label: "Solution", extension: "sol", text: writeCsdpSolution(result, problem) }, ...files],
  };
}

async function projectConic(program: Program, { options, note }: Context): Promise<Omit<Outcome, "stem">> {
  const { constraints, scalars, matrices } = program;
  note(`Constraints: ${constraints.length}. Variables: ${scalars.length} scalar, ${matrices.length} matrix.`);
  const result = await projectProgram(program, options);
  const files = (["json", "csv"] as const).map((format) => ({
    label: "Solution",
    extension: format,
    text: writeValues(result, program, { format }),
  }));
  if (result.certificate) return unsolvable(result, files[0]);
  return { summary: result, ...drawnFromValues(result, program), files };
}

/** With no solution there is nothing to draw, and the JSON holds the proof. */
function unsolvable(
  { status, message, iterations, seconds }: Report["summary"],
  json: Outcome["files"][number],
): Omit<Outcome, "stem"> {
  return {
    summary: { status, message, iterations, seconds },
    matrices: [],
    files: [{ ...json, label: "Certificate" }],
  };
}
