// worker.js SOLVER FILE SECONDS REPEATS: times one solver on one problem, and prints a line of JSON.
// python/peer.py does the same for the native peers.
import { readFileSync } from "node:fs";
import type { Backend } from "@sdproj/linalg";
import type { BackendName } from "../../backend.js";
import { type Call, cvxjsCall, highsCall } from "./js-peers.js";

/** No call is repeated once the calls have taken this many seconds. */
const ENOUGH = 1;

/** A backend remembers its latest few orderings. The peers do not, so these are pushed out by trivial ones. */
function forgetOrderings(backend: Backend): void {
  for (let order = 1; order <= 6; order++) {
    const start = Int32Array.from({ length: order + 1 }, (_, j) => j);
    backend.sparseLdl?.({ order, start, index: start }, new Int8Array(order).fill(1)).release();
  }
}

async function ownCall(name: BackendName, bytes: Uint8Array, timeLimit: number): Promise<Call> {
  const { solveProgram } = await import("sdproj");
  const { checked } = await import("../../programs/judge.js");
  const program = (await import("../../programs/collections.js")).readProgram(bytes);
  const backend = await (await import("../../backend.js")).createBackend(name);
  return async () => {
    const result = await solveProgram(program, { backend, timeLimit });
    return () => {
      forgetOrderings(backend);
      return { ...checked(program, result), iterations: result.iterations, timings: result.timings };
    };
  };
}

const [solver, file, timeLimit, repeats] = process.argv.slice(2);
const bytes = readFileSync(file);
const peer = { cvxjs: cvxjsCall, "highs-js": highsCall }[solver];
const call = await (peer
  ? peer(JSON.parse(bytes.toString()), Number(timeLimit))
  : ownCall(solver as BackendName, bytes, Number(timeLimit)));

const calls: number[] = [];
let outcome = {};
for (let spent = 0; calls.length <= Number(repeats) && spent < ENOUGH; spent += calls[calls.length - 1]) {
  const start = performance.now();
  const read = await call();
  calls.push((performance.now() - start) / 1000);
  outcome = read();
}
console.log(JSON.stringify({ ...outcome, calls }));
