import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { InputError } from "@sdproj/model";
import { peerStatus } from "../../programs/collections.js";
import { type Contender, lastJson } from "../contenders.js";
import type { SpeedContext } from "../part.js";
import { median } from "../statistics.js";
import type { PeerProblem } from "./peer-problem.js";

export const CONIC_PEERS = ["Clarabel", "cvxjs", "HiGHS", "highs-js"] as const;
export type ConicPeer = (typeof CONIC_PEERS)[number];

const WORKER = fileURLToPath(new URL("../../../dist/worker.js", import.meta.url));
const SCRIPT = fileURLToPath(new URL("../../../python/peer.py", import.meta.url));

/** Seconds for starting, reading and checking. */
const GRACE = 10;

const isNative = (name: string): boolean => name === "Clarabel" || name === "HiGHS";

export function canRun(peer: ConicPeer, python: string): boolean {
  return !isNative(peer) || spawnSync(python, [SCRIPT, peer]).status === 0;
}

export function takes(peer: ConicPeer, { boxed, conic }: PeerProblem): boolean {
  if (peer === "cvxjs") return conic.cones.every(({ kind }) => kind !== "psd");
  return peer === "Clarabel" || boxed !== undefined;
}

/** A peer, or one of our backends, on one thread. It times its own calls, which leaves out starting and reading. */
export function conicSolver(name: string, { python, timeLimit, repeats }: SpeedContext): Contender {
  if (!existsSync(WORKER)) throw new InputError("the benchmark's worker is not built: use npm run bench");
  const program = isNative(name) ? [python, SCRIPT] : [process.execPath, WORKER];
  return {
    name,
    threads: 1,
    grace: GRACE,
    command: (file) => [...program, name, file, `${timeLimit}`, `${repeats}`],
    read(output) {
      const { status = "failed", calls = [], ...rest } = lastJson(output);
      const later = calls.length > 1 ? median(calls.slice(1)) : calls[0];
      return { ...rest, status: peerStatus(status), firstSeconds: calls[0], solverSeconds: later };
    },
  };
}
