import { isAscii } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const BUNDLE = join(__dirname, "main.js");

/**
 * Loading bytecode costs by its size, so each kind of run has its own. A wrong guess at the kind only loses time.
 * Bytecode is valid only for the build of Node that made it.
 */
export function bytecodeFile(): string {
  const { argv, version, platform, arch } = process;
  const command = argv.includes("project") ? "project" : "solve";
  const form = argv.some((word) => /\.(mps|qps|lp|cbf)(\.gz)?$/i.test(word)) ? "program" : "standard";
  return join(__dirname, `${command}-${form}-${version}-${platform}-${arch}.bytecode`);
}

/**
 * Runs the program from the bytecode that the build left, since compiling it would take longer than solving a small
 * problem. Without any, or under other flags, V8 compiles the source instead.
 */
export function runBundle(): Script {
  const file = bytecodeFile();
  const cachedData = existsSync(file) ? readFileSync(file) : undefined;
  const bytes = readFileSync(BUNDLE);
  const source = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const script = new Script(source, { filename: BUNDLE, cachedData });
  script.runInThisContext()(lazyRequire, BUNDLE);
  return script;
}

/** Modules that take milliseconds to load, and that few runs use. Import them by name, and statically. */
const DEFERRED = new Set([
  "node:child_process",
  "node:crypto",
  "node:os",
  "node:stream",
  "node:zlib",
  "piscina",
]);

function lazyRequire(name: string): unknown {
  if (!DEFERRED.has(name)) return require(name);
  return new Proxy({}, { get: (_, key) => require(name)[key] });
}
