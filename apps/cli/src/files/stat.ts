import { type BigIntStats, fstatSync, statSync } from "node:fs";

/**
 * What is at a path or a descriptor, or undefined if nothing can be reached there. The plain statSync will not do:
 * after it has seen a pipe, Node's module loader stops following links, and later imports fail.
 */
export function statOf(file: string | number): BigIntStats | undefined {
  try {
    return typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}
