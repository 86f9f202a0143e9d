import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { solve } from "@sdproj/central-path";
import { maxCut, plantedVariant } from "@sdproj/fixtures";
import { createBackend } from "../../backend.js";
import { atMost, type Goal, type PartReport, type Row, type SpeedContext } from "../part.js";
import { rounded } from "../statistics.js";

const SOLVES = 1000;
/** Compiled code and the allocator's pools keep growing for about this long. */
const WARM_UP = 500;
/** In kB per solve. One leaked block matrix of the max-cut problem would be 12.8. */
const NOISE = 1;

/** What a thousand solves in this process leave behind. */
export async function leak({ backends, threads, select }: SpeedContext): Promise<PartReport> {
  const problems = [maxCut({ seed: 1, size: 40 }), plantedVariant("interior", 1).problem];
  const rows: Row[] = [];
  const goals: Goal[] = [];
  for (const name of select(["leak"]).flatMap(() => backends)) {
    const backend = await createBackend(name, threads);
    const after = async (count: number): Promise<Usage> => {
      for (let at = 0; at < count; at++) await solve(problems[at % problems.length], backend);
      // A WebAssembly memory is counted nowhere else, and its next array shows how much of it is taken.
      const arena = backend.arena();
      const { byteOffset } = arena.doubles(1 << 16);
      arena.release();
      return { ...(await settledUsage()), backend: byteOffset };
    };
    const [before, then] = [await after(WARM_UP), await after(SOLVES)];
    backend.dispose();
    const growth = (key: keyof Usage): number => (then[key] - before[key]) / 1000 / SOLVES;
    rows.push({
      backend: name,
      heap: rounded(growth("heapUsed")),
      buffers: rounded(growth("arrayBuffers")),
      "backend's memory": rounded(growth("backend")),
      resident: rounded(growth("rss")),
    });
    const total = growth("heapUsed") + growth("arrayBuffers") + growth("backend");
    goals.push(atMost(NOISE, `the growth in kB per solve on ${name}`, total));
  }
  return { tables: { "Growth in kB per solve": rows }, goals };
}

type Usage = NodeJS.MemoryUsage & { readonly backend: number };

async function settledUsage(): Promise<NodeJS.MemoryUsage> {
  setFlagsFromString("--expose-gc");
  const collect: () => void = runInNewContext("gc");
  // Buffers are freed a little after the collection that finds them dead.
  for (let round = 0; round < 3; round++) {
    collect();
    await setTimeout(20);
  }
  return process.memoryUsage();
}
