import type { Point, SolveResult } from "sdproj";
import { createWorkerSolver } from "sdproj/worker";
import { messageOf, setText } from "../dom.js";
import { type Position, PROBLEM, toPosition, toTarget } from "./problem.js";
import { drawLine, drawMarker, drawSolutionSet, followTarget } from "./scene.js";

const START: Position = { u: 1.1, v: -0.6 };

// Its own worker, so that it stays quick while the workbench solves something large.
const solver = createWorkerSolver();

export function startDemo(): void {
  drawSolutionSet();
  showCentralPath().catch(showError);

  // Moves come faster than answers, so only the newest target waits its turn.
  let waiting: Position | undefined;
  let busy = false;
  followTarget(START, async (target) => {
    drawMarker("target", target);
    setText("target-value", format(target));
    waiting = target;
    if (busy) return;
    busy = true;
    while (waiting) {
      const next = waiting;
      waiting = undefined;
      await showProjection(next).catch(showError);
    }
    busy = false;
  });
}

async function showCentralPath(): Promise<void> {
  const end = await showPath("central", (onIterate) => solver.solve(PROBLEM, { onIterate }));
  drawMarker("central-end", end);
  setText("central-value", format(end));
}

async function showProjection(target: Position): Promise<void> {
  const options = { target: toTarget(target), only: "primal" } as const;
  const [result] = await Promise.all([
    solver.project(PROBLEM, options),
    showPath("regularized", (onIterate) =>
      solver.project(PROBLEM, { ...options, method: "path", onIterate }),
    ),
  ]);
  const projection = toPosition(result);
  drawMarker("projection", projection);
  drawLine("gap", [target, projection]);
  setText("projection-value", format(projection));
  const estimate = result.primal?.errorEstimate?.toExponential(0) ?? "unknown";
  setText("demo-status", `${result.status}, estimated error ${estimate}`);
}

/** Draws a run's iterates, and returns where it ends. */
async function showPath(
  name: string,
  run: (onIterate: (point: Point) => void) => Promise<SolveResult>,
): Promise<Position> {
  const path: Position[] = [];
  const result = await run((point) => path.push(toPosition(point)));
  const end = toPosition(result);
  drawLine(`${name}-path`, [...path, end]);
  setText(`${name}-steps`, `${path.length} iterates`);
  return end;
}

function showError(error: unknown): void {
  setText("demo-status", messageOf(error));
}

function format({ u, v }: Position): string {
  const text = (value: number): string => (Math.round(value * 1e3) / 1e3).toFixed(3).replace("-", "−");
  return `(${text(u)}, ${text(v)})`;
}
