import { expect, it, vi } from "vitest";
import { connect } from "../src/worker/client.js";
import { serve } from "../src/worker/serve.js";

const echo =
  (name) =>
  async (problem, { onProgress, auxiliary }) => {
    onProgress({ phase: name });
    return { name, problem, auxiliary };
  };
vi.mock("../src/solvers.js", async (original) => ({
  ...(await original()),
  createSolver: () => ({ conic: { solve: echo("solve"), project: echo("project") } }),
}));

it.each(["solve", "project"])("a worker hands conic.%s to its own solver", async (name) => {
  const worker = connect((onReply) => {
    const handle = serve((reply) => onReply(structuredClone(reply)));
    return { post: (request) => void handle(structuredClone(request)), terminate() {} };
  });
  const [problem, auxiliary, onProgress] = [{ q: Float64Array.of(1) }, { x: [1] }, vi.fn()];
  expect(await worker.conic[name](problem, { auxiliary, onProgress })).toEqual({ name, problem, auxiliary });
  expect(onProgress.mock.calls).toEqual([[{ phase: name }]]);
});
