import { execFile } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { publishedPackages, slug } from "../checks/packages.js";
import { ROOT } from "../launch/tools.mjs";

/** Runs a program and returns its standard output. A failure's message holds all that it printed. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  // The test runner's own variables would change how Vite and nested runners behave.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV|NODE_PATH)/.test(name)),
  );
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    const { message, stdout } = error as Error & { stdout?: string };
    throw new Error(`${message}\n${stdout ?? ""}`, { cause: error });
  }
}

/** One of the tools that the workspace or this folder's package has installed. */
export function tool(name: string, owner: "." | "scripts" = "."): string {
  return join(ROOT, owner, "node_modules", ".bin", name);
}

export function tarball(name: string): string {
  return join(ROOT, "tarballs", `${slug(name)}-${manifestOf(name).version}.tgz`);
}

/** The tarballs of these packages and of all the workspace packages that they need. */
export function tarballsFor(...names: string[]): string[] {
  const needed = new Set(names);
  for (const name of needed) {
    const { dependencies, optionalDependencies } = manifestOf(name);
    for (const [other, range] of Object.entries({ ...dependencies, ...optionalDependencies })) {
      if (range.startsWith("workspace:")) needed.add(other);
    }
  }
  return [...needed].map(tarball);
}

/** Installs into a new, empty project, and then gives it the programs and the examples. */
export async function createProject(folder: string, specs: string[]): Promise<string> {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...specs);
  cpSync(join(import.meta.dirname, "programs"), folder, { recursive: true });
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  return folder;
}

function manifestOf(name: string) {
  const found = publishedPackages().find(({ manifest }) => manifest.name === name);
  if (!found) throw new Error(`${name} is not a published package`);
  return found.manifest;
}
