import {
  type ConicProblem,
  type ConicProjectOptions,
  InputError,
  type Progress,
  projectConic,
  solveConic,
} from "sdproj";
import { decode, encode } from "./messages.js";

const PROTOCOL_VERSION = 1;

interface Request {
  readonly action: "solve" | "project";
  readonly problem: ConicProblem;
  readonly options: ConicProjectOptions;
  readonly verbose: boolean;
}

function send(message: object): void {
  for (const piece of encode(message)) process.stdout.write(piece);
}

async function answer({ action, problem, options, verbose }: Request): Promise<void> {
  const run = action === "solve" ? solveConic : projectConic;
  const onProgress = verbose ? (progress: Progress): void => send({ progress }) : undefined;
  try {
    const { s: _slack, nearest: _proof, ...result } = await run(problem, { ...options, onProgress });
    send({ result });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ refusal: error.message });
  }
}

async function serve(): Promise<void> {
  send({ version: PROTOCOL_VERSION, node: process.versions.node });
  // Reading goes on during a solve, so that this process cannot outlive its caller.
  for await (const request of decode(process.stdin)) void answer(request as Request);
  process.exit();
}

void serve();
