// A runner that notes each start in the worker's log, and then does as the test says.
import { appendFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

export default async function run({ order, parts }, { log }) {
  appendFileSync(log, `${order.name} ${process.pid}\n`);
  await sleep(order.sleep ?? 0);
  if (order.dies) process.kill(process.pid, "SIGKILL");
  return `${order.name}:${parts.shared?.bytes.length ?? 0}`;
}
