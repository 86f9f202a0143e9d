import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const BUNDLE = join(__dirname, "main.js");
/** Bytecode is valid only for the build of Node that made it. */
export const BYTECODE = join(__dirname, `${process.version}-${process.platform}-${process.arch}.bytecode`);

/**
 * Runs the program from the bytecode that the build left, since compiling it would take longer than solving a small
 * problem. Without any, or under other flags, V8 compiles the source instead.
 */
export function runBundle(): Script {
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  const source = `(function (require, __filename) {${readFileSync(BUNDLE, "utf8")}\n})`;
  const script = new Script(source, { filename: BUNDLE, cachedData });
  script.runInThisContext()(require, BUNDLE);
  return script;
}
