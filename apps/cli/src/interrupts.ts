const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const farewells = new Set<() => Promise<void>>();
const cleanups = new Set<() => void>();
let isListening = false;
let isEnding = false;

/** Runs `cleanup` as the last thing before a signal ends the process. Returns the function that withdraws it. */
export function atInterrupt(cleanup: () => void): () => void {
  return register(cleanups, cleanup);
}

/** As `atInterrupt`, for work that takes a while. A second signal does not wait for it. */
export function beforeInterrupt(farewell: () => Promise<void>): () => void {
  return register(farewells, farewell);
}

/**
 * Until the first call, signals keep their default action, which works in the middle of a kernel. After it, this
 * thread must do no long work. The listeners are never removed, because Node drops a signal that it has caught
 * and not yet delivered when the last one goes.
 */
function register<T>(set: Set<T>, item: T): () => void {
  if (!isListening) for (const signal of SIGNALS) process.on(signal, end);
  isListening = true;
  set.add(item);
  return () => set.delete(item);
}

async function end(signal: NodeJS.Signals): Promise<void> {
  const waits = !isEnding && farewells.size > 0;
  isEnding = true;
  if (waits) await Promise.allSettled([...farewells].map((farewell) => farewell()));
  for (const cleanup of cleanups) cleanup();
  process.off(signal, end);
  process.kill(process.pid, signal);
}
