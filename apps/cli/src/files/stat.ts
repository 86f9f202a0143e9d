import { type BigIntStats, statSync } from "node:fs";

/**
 * What is at a path, or undefined if nothing can be reached there. The plain statSync will not do: after it has
 * seen a pipe, Node's module loader stops following links, and later imports fail.
 */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}
