import { flagOf, type Settings } from "./flags.js";

type Flags = Pick<Settings, "backend" | "threads"> & { readonly queue?: string; readonly workers?: number };

const LIMITS = ["tol", "maxIterations", "timeLimit"];
/** The common flags that a command accepts and has no use for. */
const UNUSED: Record<string, string[] | undefined> = {
  convert: [...LIMITS, "backend", "threads"],
  worker: [...LIMITS, "encoding", "json"],
};

/** A warning for each flag that will have no effect. */
export function idleFlags(command: string, flags: Flags): string[] {
  const reasons = new Map((UNUSED[command] ?? []).map((key) => [key, `on ${command}`]));
  if (flags.backend === "js" && flags.threads !== 1) reasons.set("threads", "with --backend js");
  if (command === "batch" && flags.queue !== undefined)
    reasons.set("workers", "with --queue; give it to the workers");
  return [...reasons]
    .filter(([key]) => flags[key as keyof Flags] !== undefined)
    .map(([key, reason]) => `${flagOf(key)} has no effect ${reason}`);
}
