// A sandbox's process. The module that it loads is the worker's choice, and never the job's.
import { pathToFileURL } from "node:url";
import { serialize } from "node:v8";
import type { Part } from "../protocol.js";
import { messageOf } from "../waiting.js";
import type { Reply, Request } from "./sandbox.js";

let held = new Map<string, Part>();

// A terminal signals the whole group, and it is for the worker to say what becomes of the job.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
// An exit would wait for the backend's threads.
const die = (): void => void process.kill(process.pid, "SIGKILL");
process.on("disconnect", die);

process.on("message", async (request: Request) => {
  const reply = await run(request).then(
    (value): Reply => ({ bytes: value }),
    (error): Reply => ({ error: messageOf(error) }),
  );
  process.send?.(reply, (error: Error | null) => error && die());
});

async function run({ runner, data, fresh }: Request): Promise<Buffer> {
  const known = new Map([...held, ...fresh.map((part): [string, Part] => [part.digest, part])]);
  const digests = Object.values(data.digests);
  held = new Map([...known].filter(([digest]) => digests.includes(digest)));
  const parts = Object.fromEntries(
    Object.entries(data.digests).map(([role, digest]) => [role, held.get(digest)]),
  );
  const { default: exported } = await import(pathToFileURL(runner.path).href);
  // The default export of a CommonJS module is one level down.
  return serialize(await (exported.default ?? exported)({ order: data.order, parts }, runner.settings));
}
