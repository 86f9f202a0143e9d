// Everything in this folder runs before anything is installed, so it is JavaScript and imports only Node.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** @type {NodeJS.Signals[]} */
const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP"];

/** @param {string} folder */
export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/**
 * Runs a program, and ends this process with the same code if it fails. Its output goes to standard error
 * unless `options` says otherwise, which keeps standard output for results.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnOptions} [options]
 */
export async function run(command, args, options) {
  const child = spawn(command, args, { cwd: ROOT, stdio: ["ignore", 2, 2], ...options });
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => child.kill(signal);
  for (const signal of FORWARDED) process.on(signal, forward);
  const code = await new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (status, signal) => resolve(signal ? 128 + constants.signals[signal] : status));
  });
  for (const signal of FORWARDED) process.off(signal, forward);
  if (code !== 0) process.exit(code);
}

/**
 * @param {string[]} args
 * @param {string} [cwd]
 */
export function npm(args, cwd = ROOT) {
  // An outer `npm install --global` or `--dry-run` passes its mode on through the environment.
  const inherited = /^npm_config_(global|location|dry_run|workspaces?|omit|production)$/i;
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name))),
    // Overrides .npmrc, so that a failed install says why.
    npm_config_loglevel: "warn",
    TURBO_TELEMETRY_DISABLED: "1",
    TURBO_NO_UPDATE_NOTIFIER: "1",
  };
  // Windows cannot spawn npm's .cmd wrapper without a shell, so prefer the script that started us.
  const script = process.env.npm_execpath;
  return script?.endsWith("npm-cli.js")
    ? run(process.execPath, [script, ...args], { cwd, env })
    : run("npm", args, { cwd, env });
}

/**
 * Runs the pinned pnpm. `npm exec` also puts it on PATH, where turbo looks for it; Node 20's corepack fails
 * its own signature check.
 * @param {string[]} args
 */
export function pnpm(args) {
  const { packageManager } = readManifest(ROOT);
  return npm(["exec", "--yes", "--prefer-offline", `--package=${packageManager}`, "--", "pnpm", ...args]);
}
