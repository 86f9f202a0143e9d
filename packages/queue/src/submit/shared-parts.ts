import type { Redis } from "ioredis";
import type { Part, Work } from "../protocol.js";

export function partsOf({ parts }: Work): Part[] {
  return Object.values(parts).filter((part) => part !== undefined);
}

/** The parts that a batch has on the server. Each is sent once, and stays while a task needs it. */
export class SharedParts {
  bytes = 0;
  private readonly held = new Map<string, { readonly size: number; users: number }>();

  constructor(
    private readonly redis: Redis,
    private readonly key: string,
  ) {}

  /** Returns the parts that the server does not have yet. */
  hold(work: Work): Part[] {
    return partsOf(work).filter(({ digest, bytes }) => {
      const known = this.held.get(digest);
      if (known) known.users++;
      else this.held.set(digest, { size: bytes.length, users: 1 });
      if (!known || known.users === 1) this.bytes += bytes.length;
      return !known;
    });
  }

  release(work: Work): void {
    for (const { digest } of partsOf(work)) {
      const known = this.held.get(digest);
      if (known && --known.users === 0) this.bytes -= known.size;
    }
  }

  async send(parts: Part[]): Promise<void> {
    const distinct = new Map(parts.map(({ digest, bytes }) => [digest, bytes]));
    await Promise.all(
      [...distinct].map(([digest, { buffer, byteOffset, length }]) =>
        this.redis.hset(this.key, digest, Buffer.from(buffer, byteOffset, length)),
      ),
    );
  }

  /** Deletes those that no task holds. */
  async sweep(): Promise<void> {
    const unused = [...this.held].filter(([, { users }]) => users === 0).map(([digest]) => digest);
    for (const digest of unused) this.held.delete(digest);
    if (unused.length > 0) await this.redis.hdel(this.key, ...unused);
  }
}
