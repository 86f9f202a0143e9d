import { maxCut } from "@sdproj/fixtures";
import { writeSdpa } from "@sdproj/io";
import { sdproj } from "../contenders.js";
import { type Goal, type PartReport, type SpeedContext, without } from "../part.js";
import { rounded } from "../statistics.js";

/** A block of this order takes most of a WebAssembly memory for one matrix. */
const TOO_LARGE = 15_000;

/** The largest block and the most rows in SDPLIB that are in reach, once each, and a problem that is not. */
export async function large({ data, runner, backends, threads, select }: SpeedContext): Promise<PartReport> {
  const rows = select(["maxG32", "thetaG51"]).flatMap((problem) => {
    const file = runner.file(problem, data.bytes(`sdplib/${problem}.dat-s`));
    return backends.map((backend) => {
      const { status, iterations, error, seconds, megabytes } = runner.once(
        sdproj("solve", backend, threads),
        file,
      );
      return {
        problem,
        backend,
        status,
        iterations,
        "worst error": error,
        seconds: rounded(seconds),
        MB: rounded(megabytes),
      };
    });
  });
  const failed = rows
    .filter(({ status }) => status !== "optimal")
    .map(({ problem, backend }) => `${problem} on ${backend}`);
  const goals: Goal[] = rows.length > 0 ? [without(failed, "each ends optimal")] : [];
  for (const name of backends.includes("wasm") ? select(["too-large"]) : []) {
    const file = runner.file(name, writeSdpa(maxCut({ seed: 1, size: TOO_LARGE })));
    const { stderr, seconds } = runner.once(sdproj("solve", "wasm", threads), file);
    const size = /needs about (.*?) of memory/.exec(stderr)?.[1];
    const figure = size ? `${size}, after ${rounded(seconds)} s` : stderr.trim();
    goals.push({
      goal: `wasm refuses n = ${TOO_LARGE}, with the size needed`,
      figure,
      met: size !== undefined,
    });
  }
  return { tables: { Runs: rows }, goals };
}
