import { Random } from "@sdproj/fixtures";
import type { Backend } from "@sdproj/linalg";
import { blockLength, type Problem, type Target } from "@sdproj/model";
import { analyze } from "@sdproj/projector";
import { createBackend } from "../../backend.js";
import { atMost, type Goal, type PartReport, type Row, type SpeedContext, without } from "../part.js";
import { median, rounded } from "../statistics.js";

/** One analysis and two targets on a problem with a large solution set, within this process. */
export async function targets(context: SpeedContext): Promise<PartReport> {
  const { data, backends, threads, repeats, select } = context;
  const rows: Row[] = [];
  const goals: Goal[] = [];
  for (const name of select(["truss8"])) {
    const problem = data.problem(`sdplib/${name}`);
    for (const backendName of backends) {
      const backend = await createBackend(backendName, threads);
      const rounds = [];
      for (let seed = 0; seed <= repeats; seed++)
        rounds.push(await twoTargets(problem, backend, new Random(seed)));
      backend.dispose();
      // The first round pays for compiling the code, which would flatter the further target.
      const timed = rounds.slice(1);
      const [first, further] = [
        median(timed.map(({ first }) => first)),
        median(timed.map(({ further }) => further)),
      ];
      rows.push({
        problem: name,
        backend: backendName,
        "analysis and first target": rounded(first),
        "further target": rounded(further),
      });
      const failures = timed.flatMap(({ statuses }) => statuses.filter((status) => status !== "optimal"));
      goals.push(
        atMost(0.5, `a further target's time over the first's on ${backendName}`, further / first),
        without(
          failures.map((status) => `one that is ${status}`),
          `the projections on ${backendName} are optimal`,
        ),
      );
    }
  }
  return { tables: { Seconds: rows }, goals };
}

async function twoTargets(
  problem: Problem,
  backend: Backend,
  random: Random,
): Promise<{ first: number; further: number; statuses: string[] }> {
  const [one, another] = [randomTarget(problem, random), randomTarget(problem, random)];
  const start = performance.now();
  const set = await analyze(problem, backend);
  try {
    const { status } = await set.project({ target: one });
    const middle = performance.now();
    const statuses = [status, (await set.project({ target: another })).status];
    return { first: (middle - start) / 1000, further: (performance.now() - middle) / 1000, statuses };
  } finally {
    set.dispose();
  }
}

function randomTarget({ blocks, b }: Problem, random: Random): Target {
  const X = blocks.map((block) => {
    const M = random.normals(blockLength(block));
    const n = block.size;
    return block.kind === "psd"
      ? M.map((value, at) => (value + M[(at % n) * n + Math.floor(at / n)]) / 2)
      : M;
  });
  return { X, y: random.normals(b.length) };
}
