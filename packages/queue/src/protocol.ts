/** Bytes that travel once, however many tasks name them. */
export interface Part {
  /** A hash of the bytes. */
  readonly digest: string;
  readonly bytes: Uint8Array;
}

/** What a runner's default export receives. It returns plain data, and throws only if its machine is at fault. */
export interface Work<Order = unknown> {
  /** Small, and JSON. */
  readonly order: Order;
  readonly parts: { readonly [role: string]: Part | undefined };
}

export interface Task<Order = unknown> extends Work<Order> {
  /** Tasks with the same id have the same answer. */
  readonly id: string;
}

/** A BullMQ job's data. Its return value is V8's serialization of the answer, in base64. */
export interface JobData {
  readonly order: unknown;
  readonly digests: Record<string, string>;
}

const MIB = 2 ** 20;
/** The server does nothing else while it copies a value, and refuses one above 512 MiB. */
export const LIMITS = { job: 64 * MIB, result: 256 * MIB };

/** How often a job may end its sandbox, or be running on a worker that dies. */
export const TRIES = 3;
/** Milliseconds without a renewal after which a job goes to another worker. */
export const LOCK_DURATION = 10_000;
/** A job's failure, when the server no longer has one of its parts. The submitter then sends it again. */
export const PART_MISSING = "a part is missing";

export function oversize(what: keyof typeof LIMITS, bytes: number): string | undefined {
  if (bytes <= LIMITS[what]) return undefined;
  return `the ${what} has ${Math.ceil(bytes / MIB)} MiB, above the queue's limit of ${LIMITS[what] / MIB} MiB`;
}
