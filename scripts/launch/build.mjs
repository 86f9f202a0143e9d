import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pnpm, ROOT } from "./tools.mjs";

const STAMPS = join(ROOT, "node_modules", ".cache", "sdproj");
const LOCK = join(ROOT, ".turbo", "build.pid");
const NOT_SOURCES = new Set(["node_modules", "dist", "test", ".turbo"]);

/**
 * Installs and builds whatever is missing or out of date. When nothing is, it starts no other program.
 * @param {"build" | "bundle"} task "bundle" leaves out the declarations, which take most of the time.
 * @param {string} [name] One package, built with what it depends on. Default: all.
 */
export async function build(task, name) {
  const packages = ["packages", "apps"].flatMap(children).filter((path) => statSync(path).isDirectory());
  const manifests = [ROOT, join(ROOT, "scripts"), ...packages].map((path) => join(path, "package.json"));
  await step("install", [join(ROOT, "pnpm-lock.yaml"), ...manifests], [], () => {
    console.error("Installing dependencies...");
    // The folder to purge is the one that npm fills before it runs `prepare`.
    return pnpm(["install", "--frozen-lockfile", "--prod=false", "--config.confirm-modules-purge=false"]);
  });
  const settings = ["pnpm-lock.yaml", "turbo.json", "tsconfig.base.json", "tsup.config.ts"].map((file) =>
    join(ROOT, file),
  );
  const outputs = packages.map((path) => join(path, "dist"));
  const inputs = [...settings, ...packages];
  if (isDone("build-all", digestOf(inputs))) return;
  await step(`${task}-${encodeURIComponent(name ?? "all")}`, inputs, outputs, () => {
    console.error("Building...");
    const filter = name ? [`--filter=${name}`] : [];
    return pnpm(["exec", "turbo", "run", task, "--output-logs=errors-only", "--ui=stream", ...filter]);
  });
}

/**
 * Does the work, unless its inputs are as they were the last time and what it made is still there.
 * @param {string} name
 * @param {string[]} inputs
 * @param {string[]} outputs
 * @param {() => Promise<void>} work
 */
async function step(name, inputs, outputs, work) {
  const file = join(STAMPS, name);
  const digest = digestOf(inputs);
  if (isDone(name, digest)) return;
  const unlock = await lock();
  if (!isDone(name, digest)) {
    rmSync(file, { force: true });
    await work();
    mkdirSync(STAMPS, { recursive: true });
    writeFileSync(file, [digest, ...outputs.filter(existsSync)].join("\n"));
  }
  unlock();
}

/**
 * @param {string} name
 * @param {string} digest
 */
function isDone(name, digest) {
  const file = join(STAMPS, name);
  if (!existsSync(file)) return false;
  const [last, ...made] = readFileSync(file, "utf8").split("\n");
  return last === digest && made.every(existsSync);
}

/** @param {string[]} inputs */
function digestOf(inputs) {
  return createHash("sha1").update(inputs.flatMap(describe).join("\n")).digest("hex");
}

/** @param {string} folder Absolute, or relative to the root. */
function children(folder) {
  const path = resolve(ROOT, folder);
  return readdirSync(path)
    .filter((name) => !NOT_SOURCES.has(name))
    .map((name) => join(path, name));
}

/**
 * @param {string} path
 * @returns {string[]} A line for each source file at or under the path.
 */
function describe(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isDirectory()
    ? children(path).flatMap(describe)
    : [`${path} ${stats?.size} ${stats?.mtimeMs}`];
}

/** Keeps two commands that start together from building over each other. */
async function lock() {
  mkdirSync(join(LOCK, ".."), { recursive: true });
  for (let told = false; ; told = true) {
    try {
      writeFileSync(LOCK, String(process.pid), { flag: "wx" });
      break;
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    }
    if (!told) console.error(`Waiting for the build that holds ${LOCK}...`);
    await sleep(300);
    if (!holderIsAlive()) rmSync(LOCK, { force: true });
  }
  const unlock = () => {
    rmSync(LOCK, { force: true });
    process.off("exit", unlock);
  };
  process.on("exit", unlock);
  return unlock;
}

function holderIsAlive() {
  try {
    const pid = Number(readFileSync(LOCK, "utf8"));
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** @param {unknown} error */
function codeOf(error) {
  return /** @type {NodeJS.ErrnoException} */ (error).code;
}
